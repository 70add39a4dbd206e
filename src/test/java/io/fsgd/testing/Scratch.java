package io.fsgd.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Directories under target/, where a failed test's database and logs can still be looked at. */
public final class Scratch {
    /** Shared, so that a build unpacks PostgreSQL once. */
    public static final Path BINARIES = Path.of("target", "postgres").toAbsolutePath();

    private Scratch() {}

    public static Path directory() {
        try {
            Path parent = Files.createDirectories(Path.of("target", "scratch").toAbsolutePath());
            return Files.createTempDirectory(parent, "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
