package dev.surety.support;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.function.IORunnable;

/** Passes connections on to a local port, and can stop passing bytes without closing anything, as a frozen server does. */
public final class Relay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private volatile boolean frozen;

    public Relay(String host, int port) throws IOException {
        inBackground(() -> {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                Socket server = new Socket(host, port);
                inBackground(() -> pass(client, server));
                inBackground(() -> pass(server, client));
            }
        });
    }

    public int port() {
        return listener.getLocalPort();
    }

    public void freeze(boolean freezes) {
        frozen = freezes;
    }

    @Override
    public void close() throws IOException {
        frozen = false;
        listener.close();
    }

    private void pass(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[1 << 16];
            for (int count = 0; count >= 0; count = from.getInputStream().read(buffer)) {
                while (frozen) {
                    LockSupport.parkNanos(10_000_000);
                }
                to.getOutputStream().write(buffer, 0, count);
            }
        }
    }

    private static void inBackground(IORunnable work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException e) {
                // One side has closed.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
