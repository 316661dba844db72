package dev.surety.platform.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.platform.StartupRefusal;
import io.zonky.test.db.postgres.embedded.DefaultPostgresBinaryResolver;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import io.zonky.test.db.postgres.embedded.PgBinaryResolver;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A real PostgreSQL in a folder: durable, behind a password, on loopback, and able to start again after a crash. */
public final class EmbeddedDatabase implements Closeable {

    public static final String USER = "postgres";

    /** This is the major version of the PostgreSQL programs in the jar. */
    static final String MAJOR_VERSION = "18";

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    /** Two segments of the write-ahead log, without which the server may not get through its recovery. */
    private static final long LEAST_FREE_BYTES = 32L << 20;

    private final Path home;
    private final Path data;
    private final FileChannel lock;
    private final String password;
    private final EmbeddedPostgres server;
    private final ServerProcess process;
    private boolean closed;

    public EmbeddedDatabase(Path folder) throws IOException {
        home = privateFolder(folder.toAbsolutePath().resolve("postgres"));
        data = home.resolve("data");
        process = new ServerProcess(data, home.resolve("server.log"), PATIENCE);
        lock = FileChannel.open(home.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (lock.tryLock() == null) {
                throw new StartupRefusal("Another Surety is using " + folder + ". Stop it, or set SURETY_DATA_DIR.");
            }
            requireUsable(folder);
            process.stopOrphan();
            // The marker is there only while the cluster cannot yet hold anyone's data.
            Path unfinished = home.resolve("unfinished");
            if (Files.exists(unfinished) || !Files.exists(data)) {
                write(unfinished, "");
                FileUtils.deleteDirectory(data.toFile());
                FileUtils.deleteDirectory(home.resolve("programs").toFile());
                write(home.resolve("password"), new BigInteger(160, new SecureRandom()).toString(36));
            }
            password = Files.readString(home.resolve("password")).strip();
            server = start(Files.exists(unfinished));
            Files.deleteIfExists(unfinished);
            sync(home);
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    public String url() {
        return "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/postgres";
    }

    public String password() {
        return password;
    }

    Path home() {
        return home;
    }

    long freeBytes() {
        return home.toFile().getUsableSpace();
    }

    boolean isDiskFull() {
        return freeBytes() < LEAST_FREE_BYTES;
    }

    /** Returns whether the server has ended, and not because it was closed. */
    synchronized boolean isDown() {
        return !closed && !process.listens(server.getPort());
    }

    /** Restarts the server on the port that it had, and returns whether it runs. */
    synchronized boolean restart() throws IOException {
        return !closed && process.restart();
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        try (lock) {
            server.close();
        }
    }

    /**
     * Starts the server. The library's defaults suit throwaway tests: no fsync, no password, and a folder that is
     * wiped.
     */
    private EmbeddedPostgres start(boolean fresh) throws IOException {
        ProcessBuilder.Redirect log =
                ProcessBuilder.Redirect.appendTo(home.resolve("server.log").toFile());
        return EmbeddedPostgres.builder()
                .setDataDirectory(data)
                .setOverrideWorkingDirectory(home.resolve("programs").toFile())
                // The library remembers one folder of programs for each resolver, so each database has its own.
                .setPgBinaryResolver(new OwnPrograms())
                .setCleanDataDirectory(false)
                .setRegisterShutdownHook(false)
                .setLocaleConfig("locale", "C")
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("listen_addresses", "127.0.0.1")
                .setServerConfig("unix_socket_directories", "")
                .setServerConfig("max_connections", "100")
                .setServerConfig("max_wal_size", "4GB")
                .setConnectConfig("password", password)
                .setDataDirectoryCustomizer(folder -> {
                    if (fresh) {
                        requirePassword();
                    }
                })
                .setOutputRedirector(log)
                .setErrorRedirector(log)
                .setPGStartupWait(PATIENCE)
                .start();
    }

    /** Runs in single-user mode, so that the server never listens without a password. */
    private void requirePassword() {
        try (Stream<Path> versions = Files.list(home.resolve("programs"))) {
            Process single = process.launch(
                    versions.findFirst().orElseThrow().resolve("bin/postgres").toString(),
                    "--single",
                    "-D",
                    data.toString(),
                    "-c",
                    "exit_on_error=on",
                    "postgres");
            try (OutputStream sql = single.getOutputStream()) {
                sql.write(("alter role " + USER + " password '" + password + "'\n").getBytes(UTF_8));
            }
            if (single.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("PostgreSQL could not be set up. See " + home.resolve("server.log"));
            }
            write(data.resolve("pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void requireUsable(Path folder) throws IOException {
        Path version = data.resolve("PG_VERSION");
        String major = Files.exists(version) && !Files.exists(home.resolve("unfinished"))
                ? Files.readString(version).strip()
                : MAJOR_VERSION;
        if (!major.equals(MAJOR_VERSION)) {
            throw new StartupRefusal(
                    ("%s was written by PostgreSQL %s, and this jar holds %s. Nothing was changed. Start the jar that wrote it, "
                                    + "download /api/v1/backup, and load that into a new SURETY_DATA_DIR with --surety.restore.")
                            .formatted(folder, major, MAJOR_VERSION));
        } else if (isDiskFull()) {
            throw new StartupRefusal("The disk of " + folder + " is full. Free some space there, and start again.");
        }
    }

    private static final class OwnPrograms implements PgBinaryResolver {
        @Override
        public InputStream getPgBinary(String system, String hardware) throws IOException {
            return DefaultPostgresBinaryResolver.INSTANCE.getPgBinary(system, hardware);
        }
    }

    private static Path privateFolder(Path folder) throws IOException {
        Files.createDirectories(folder);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
        return folder.toRealPath();
    }

    private static void write(Path file, String text) throws IOException {
        Files.writeString(
                file, text, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.SYNC);
    }

    private static void sync(Path folder) throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel channel = FileChannel.open(folder)) {
                channel.force(true);
            }
        }
    }
}
