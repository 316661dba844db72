package dev.surety.platform.database;

import io.zonky.test.db.postgres.util.LinuxUtils;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** The processes of the server in a data folder. The caller holds the folder's lock, so they have no other owner. */
final class ServerProcess {
    private final Path data;
    private final Path log;
    private final Duration patience;

    ServerProcess(Path data, Path log, Duration patience) {
        this.data = data;
        this.log = log;
        this.patience = patience;
    }

    /**
     * Starts one of PostgreSQL's programs. PostgreSQL refuses to run as root, except in a user namespace of its own.
     */
    Process launch(String... command) throws IOException {
        return new ProcessBuilder(
                        LinuxUtils.isUnshareAvailable() ? ArrayUtils.insert(0, command, "unshare", "-U") : command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
    }

    /**
     * Returns whether the server may still be listening. Only a refused connection shows that it is gone, since a slow
     * or frozen server may still be writing.
     */
    boolean listens(int port) {
        try (Socket probe = new Socket()) {
            probe.connect(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 3000);
            return true;
        } catch (IOException e) {
            return !(e instanceof ConnectException);
        }
    }

    /**
     * Restarts the server with the program and the options of its last start, which PostgreSQL keeps. The restart fails
     * while any old process remains.
     */
    boolean restart() throws IOException {
        stopOrphan();
        Path program = Path.of(StringUtils.substringBefore(Files.readString(data.resolve("postmaster.opts")), " \""));
        String control = program.resolveSibling("pg_ctl").toString();
        return launch(control, "restart", "-D", data.toString(), "-w", "-t", Long.toString(patience.toSeconds()))
                        .onExit()
                        .join()
                        .exitValue()
                == 0;
    }

    /** Stops any server that a killed service has left running. */
    void stopOrphan() throws IOException {
        Path pidFile = data.resolve("postmaster.pid");
        if (!Files.exists(pidFile)) {
            return;
        }
        long pid = Math.abs(NumberUtils.toLong(
                Files.readString(pidFile).lines().findFirst().orElse("").strip()));
        Optional<ProcessHandle> orphan = ProcessHandle.of(pid).filter(this::servesThisFolder);
        orphan.ifPresent(ProcessHandle::destroy);
        Instant deadline = Instant.now().plus(patience);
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
}
