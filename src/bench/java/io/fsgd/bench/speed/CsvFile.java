package io.fsgd.bench.speed;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The rows of a workload in a temporary file. The header is not in it, so one body can hold the file many times. */
record CsvFile(Workload table, int rows, Path path) {

    static CsvFile write(Workload table, int rows) throws IOException {
        Path path = Files.createTempFile("fsgd-speed-", ".csv");
        path.toFile().deleteOnExit();
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path), 1 << 20)) {
            table.write(rows, out);
        }
        // Or the disk would still be busy with it while commits are timed.
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
            file.force(false);
        }
        return new CsvFile(table, rows, path);
    }

    /** The header and the rows. */
    InputStream open() throws IOException {
        return new SequenceInputStream(
                new ByteArrayInputStream(table.header().getBytes(US_ASCII)), Files.newInputStream(path));
    }
}
