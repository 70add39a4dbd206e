package io.fsgd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;

/** A request written byte by byte, for what a well-behaved client will not send. Closing it drops the connection. */
public final class RawRequest implements AutoCloseable {
    private final Socket socket;

    /** Sends the request line and the headers. */
    public RawRequest(Http service, String methodAndPath, String... headers) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), service.port());
        socket.setSoTimeout(120_000);
        write(methodAndPath + " HTTP/1.1\r\nConnection: close\r\n" + String.join("\r\n", headers) + "\r\n\r\n");
    }

    /** The whole answer to a request with no body. */
    public static String send(Http service, String methodAndPath, String... headers) throws IOException {
        try (RawRequest request = new RawRequest(service, methodAndPath, headers)) {
            return request.answer();
        }
    }

    public void write(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
    }

    /** Waits until the service has taken up a request that was sent with {@code Expect: 100-continue}. */
    public void awaitContinue() throws IOException {
        String expected = "HTTP/1.1 100 \r\n\r\n";
        assertThat(socket.getInputStream().readNBytes(expected.length()))
                .asString(StandardCharsets.UTF_8)
                .isEqualTo(expected);
    }

    /** Ends the request where it is, and leaves the way back open. */
    public void stopSending() throws IOException {
        socket.shutdownOutput();
    }

    public String answer() throws IOException {
        return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
