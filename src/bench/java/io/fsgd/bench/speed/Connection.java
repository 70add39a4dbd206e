package io.fsgd.bench.speed;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;

/**
 * A kept-alive HTTP/1.1 connection on loopback. It shares the cores with the service, and a general client would cost
 * more per request than the service does, which would hide every difference between routes.
 */
final class Connection implements AutoCloseable {
    private final int port;
    private final ByteBuffer input = ByteBuffer.allocate(8 << 10).flip();
    private SocketChannel channel;

    Connection(int port) throws IOException {
        this.port = port;
        connect();
    }

    static byte[] get(String path) {
        return ("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(US_ASCII);
    }

    /** A request whose body starts with the text, and has {@code more} bytes after it. */
    static byte[] post(String path, String type, String text, long more) {
        return ("POST " + path + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: " + type + "\r\nContent-Length: "
                        + (text.length() + more) + "\r\n\r\n" + text)
                .getBytes(US_ASCII);
    }

    /** Sends a request, then the files, and returns the body of the answer, which must be a 200. */
    String exchange(byte[] request, Path... files) throws IOException {
        channel.write(ByteBuffer.wrap(request));
        for (Path file : files) {
            try (FileChannel source = FileChannel.open(file)) {
                for (long sent = 0, size = source.size(); sent < size; ) {
                    sent += source.transferTo(sent, size - sent, channel);
                }
            }
        }
        return answer();
    }

    private String answer() throws IOException {
        String status = line();
        int length = -1;
        boolean closing = false;
        for (String header = line(); !header.isEmpty(); header = line()) {
            closing |= header.equals("Connection: close");
            if (header.startsWith("Content-Length: ")) {
                length = Integer.parseInt(header.substring("Content-Length: ".length()));
            }
        }
        StringBuilder body = new StringBuilder();
        if (length >= 0) {
            copy(length, body);
        }
        while (length < 0) {
            int chunk = Integer.parseInt(line(), 16);
            copy(chunk, body);
            line();
            length = chunk == 0 ? 0 : -1;
        }
        if (!status.startsWith("HTTP/1.1 200")) {
            throw new IOException(status + body);
        } else if (closing) {
            close();
            connect();
        }
        return body.toString();
    }

    private String line() throws IOException {
        StringBuilder line = new StringBuilder(64);
        for (char c = next(); c != '\r'; c = next()) {
            line.append(c);
        }
        next();
        return line.toString();
    }

    private void copy(int count, StringBuilder into) throws IOException {
        for (int i = 0; i < count; i++) {
            into.append(next());
        }
    }

    private char next() throws IOException {
        if (!input.hasRemaining()) {
            if (channel.read(input.clear()) < 0) {
                throw new EOFException("The service closed the connection.");
            }
            input.flip();
        }
        return (char) (input.get() & 0xFF);
    }

    private void connect() throws IOException {
        channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
