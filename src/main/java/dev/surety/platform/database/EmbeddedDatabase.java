package dev.surety.platform.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.platform.StartupRefusal;
import io.zonky.test.db.postgres.embedded.DefaultPostgresBinaryResolver;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import io.zonky.test.db.postgres.embedded.PgBinaryResolver;
import io.zonky.test.db.postgres.util.LinuxUtils;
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
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** A real PostgreSQL in a folder: durable, behind a password, on loopback, and able to start again after a crash. */
public final class EmbeddedDatabase implements Closeable {

    public static final String USER = "postgres";

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path home;
    private final Path data;
    private final FileChannel lock;
    private final String password;
    private final EmbeddedPostgres server;

    public EmbeddedDatabase(Path folder) throws IOException {
        home = privateFolder(folder.toAbsolutePath().resolve("postgres"));
        data = home.resolve("data");
        lock = FileChannel.open(home.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (lock.tryLock() == null) {
                throw new StartupRefusal("Another Surety is using " + folder + ". Stop it, or set SURETY_DATA_DIR.");
            }
            stopOrphan();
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

    @Override
    public void close() throws IOException {
        try (lock) {
            server.close();
        }
    }

    /** The library's defaults suit throwaway tests: no fsync, no password, and a folder that is wiped. */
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
                        requirePassword(log);
                    }
                })
                .setOutputRedirector(log)
                .setErrorRedirector(log)
                .setPGStartupWait(PATIENCE)
                .start();
    }

    /** Runs in single-user mode, so that the server never listens without a password. */
    private void requirePassword(ProcessBuilder.Redirect log) {
        try (Stream<Path> versions = Files.list(home.resolve("programs"))) {
            List<String> command =
                    new ArrayList<>(LinuxUtils.isUnshareAvailable() ? List.of("unshare", "-U") : List.of());
            command.addAll(List.of(
                    versions.findFirst().orElseThrow().resolve("bin/postgres").toString(),
                    "--single",
                    "-D",
                    data.toString(),
                    "-c",
                    "exit_on_error=on",
                    "postgres"));
            Process single = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log)
                    .start();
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

    /** A killed service leaves its server running. We hold the folder's lock, so that server has no other owner. */
    private void stopOrphan() throws IOException {
        Path pidFile = data.resolve("postmaster.pid");
        if (!Files.exists(pidFile)) {
            return;
        }
        long pid = Math.abs(NumberUtils.toLong(
                Files.readString(pidFile).lines().findFirst().orElse("").strip()));
        Optional<ProcessHandle> orphan = ProcessHandle.of(pid).filter(this::servesThisFolder);
        orphan.ifPresent(ProcessHandle::destroy);
        Instant deadline = Instant.now().plus(PATIENCE);
        while (orphan.filter(this::servesThisFolder).isPresent()) {
            if (Instant.now().isAfter(deadline)) {
                throw new IllegalStateException(
                        "The PostgreSQL process " + pid + " from an earlier run does not stop.");
            }
            LockSupport.parkNanos(50_000_000);
        }
        // The number may since have gone to an unrelated process, which PostgreSQL would take for a running server.
        Files.deleteIfExists(pidFile);
    }

    private boolean servesThisFolder(ProcessHandle process) {
        return process.info()
                .commandLine()
                .filter(line -> line.contains("postgres") && line.contains(data.toString()))
                .isPresent();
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
