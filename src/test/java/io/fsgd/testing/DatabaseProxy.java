package io.fsgd.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A loopback relay in front of PostgreSQL that can fail as networks do. It sees commits only while statements
 * are not prepared, which is the default for an external database.
 */
public final class DatabaseProxy implements AutoCloseable {
    private final ServerSocket listener;
    private final int serverPort;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<Link> links = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Loss> nextCommit = new AtomicReference<>();
    private volatile boolean down;

    /** What is lost, with the connection. The client cannot tell the two apart. */
    public enum Loss {
        THE_COMMIT,
        ITS_ANSWER
    }

    public DatabaseProxy(int serverPort) {
        this.serverPort = serverPort;
        try {
            listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        threads.execute(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** Cuts every connection, and each new one until {@link #restore}. */
    public void cut() {
        down = true;
        links.forEach(Link::close);
    }

    /** Says whether the network was cut. */
    public boolean restore() {
        boolean wasDown = down;
        down = false;
        return wasDown;
    }

    public void loseAtNextCommit(Loss loss) {
        nextCommit.set(loss);
    }

    @Override
    public void close() {
        cut();
        closeQuietly(listener);
        threads.shutdown();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Link link = new Link(listener.accept(), new Socket(InetAddress.getLoopbackAddress(), serverPort));
                links.add(link);
                if (down) {
                    link.close();
                } else {
                    threads.execute(() -> link.relay(link.client, link.server));
                    threads.execute(() -> link.relay(link.server, link.client));
                }
            } catch (IOException e) {
                closeQuietly(listener);
            }
        }
    }

    private static void closeQuietly(AutoCloseable closeable) {
        try {
            closeable.close();
        } catch (Exception e) {
            // It is being thrown away.
        }
    }

    private final class Link {
        final Socket client;
        final Socket server;
        private volatile boolean loseTheAnswer;

        Link(Socket client, Socket server) throws IOException {
            this.client = client;
            this.server = server;
            client.setTcpNoDelay(true);
            server.setTcpNoDelay(true);
        }

        void relay(Socket from, Socket to) {
            byte[] buffer = new byte[1 << 16];
            try {
                for (int size; (size = from.getInputStream().read(buffer)) > 0; ) {
                    if (from.equals(client) ? losesRequest(buffer, size) : loseTheAnswer) {
                        return;
                    }
                    to.getOutputStream().write(buffer, 0, size);
                }
            } catch (IOException e) {
                // The other direction, or a cut, has closed the link.
            } finally {
                close();
            }
        }

        private boolean losesRequest(byte[] request, int size) {
            String sent = new String(request, 0, size, StandardCharsets.ISO_8859_1);
            if (!sent.contains("COMMIT\0") && !sent.contains("append_patches(")) {
                return false;
            }
            Loss loss = nextCommit.getAndSet(null);
            loseTheAnswer = loss == Loss.ITS_ANSWER;
            return loss == Loss.THE_COMMIT;
        }

        void close() {
            links.remove(this);
            closeQuietly(client);
            closeQuietly(server);
        }
    }
}
