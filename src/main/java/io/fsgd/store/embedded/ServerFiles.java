package io.fsgd.store.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;

/** The embedded server's files, all in directories that only their owner can enter. */
record ServerFiles(Path home, Path binaries) {
    private static final int LOG_LINES_SHOWN = 10;

    static ServerFiles create(EmbeddedSettings settings) throws IOException {
        Path home = privateDirectory(settings.dataDir().resolve("postgres"));
        Path parent = privateDirectory(
                Objects.requireNonNullElse(settings.binariesDir(), home).resolve("binaries"));
        // The library makes the directory it unpacks into world-writable, so that one sits inside a private one.
        return new ServerFiles(home, parent.resolve("unpacked"));
    }

    Path cluster() {
        return home.resolve("cluster");
    }

    Path lock() {
        return home.resolve("lock");
    }

    Path password() {
        return home.resolve("password");
    }

    /** Exists only while the cluster is being created, and so holds no data yet. */
    Path unfinished() {
        return home.resolve("unfinished");
    }

    Path log() {
        return home.resolve("postgres.log");
    }

    /** Makes the removal of {@link #unfinished} survive a power cut. Windows cannot open a directory to do so. */
    void syncHome() throws IOException {
        if (Files.getFileAttributeView(home, PosixFileAttributeView.class) != null) {
            try (FileChannel directory = FileChannel.open(home)) {
                directory.force(true);
            }
        }
    }

    String endOfLog() {
        try {
            List<String> lines = Files.readAllLines(log(), StandardCharsets.ISO_8859_1);
            return String.join("\n", lines.subList(Math.max(0, lines.size() - LOG_LINES_SHOWN), lines.size()));
        } catch (IOException e) {
            return "";
        }
    }

    static void setPermissions(Path path, String permissions) throws IOException {
        PosixFileAttributeView posix = Files.getFileAttributeView(path, PosixFileAttributeView.class);
        if (posix != null) {
            posix.setPermissions(PosixFilePermissions.fromString(permissions));
        }
    }

    private static Path privateDirectory(Path directory) throws IOException {
        Files.createDirectories(directory);
        setPermissions(directory, "rwx------");
        return directory.toRealPath();
    }
}
