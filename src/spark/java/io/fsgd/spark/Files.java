package io.fsgd.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Whole files, on any file system that Spark can reach. */
record Files(Configuration hadoop) {
    boolean exists(String file) throws IOException {
        Path path = new Path(file);
        return system(path).exists(path);
    }

    boolean isFolder(String file) throws IOException {
        Path path = new Path(file);
        return exists(file) && system(path).getFileStatus(path).isDirectory();
    }

    byte[] read(String file) throws IOException {
        Path path = new Path(file);
        try (InputStream in = system(path).open(path)) {
            return in.readAllBytes();
        }
    }

    /** Fails if the file could not be written, and leaves the file as it is. */
    void checkWritable(String file) throws IOException {
        Path trial = temporary(new Path(file));
        system(trial).create(trial).close();
        system(trial).delete(trial, false);
    }

    /** Writes under another name first, so that nobody finds half a file. */
    void write(String file, byte[] bytes) throws IOException {
        Path path = new Path(file);
        Path unfinished = temporary(path);
        FileSystem system = system(path);
        try {
            try (OutputStream out = system.create(unfinished)) {
                out.write(bytes);
            }
            // Some file systems do not rename over a file.
            if (!system.rename(unfinished, path) && !(system.delete(path, false) && system.rename(unfinished, path))) {
                throw new IOException("The file " + file + " cannot be written.");
            }
        } finally {
            system.delete(unfinished, false);
        }
    }

    private static Path temporary(Path path) {
        return path.suffix("." + UUID.randomUUID() + ".tmp");
    }

    /** On a local disk, Hadoop would otherwise leave a file of checksums beside ours. */
    private FileSystem system(Path path) throws IOException {
        FileSystem system = path.getFileSystem(hadoop);
        return system instanceof LocalFileSystem local ? local.getRaw() : system;
    }
}
