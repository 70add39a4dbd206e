package io.fsgd.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Has DuckDB write the result of a query to a file. */
public final class DuckDb {
    private DuckDb() {}

    public static byte[] write(String query, String options) {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            Path file = Files.createTempFile("fsgd-test-", ".out");
            try {
                statement.execute("SET autoinstall_known_extensions = false; SET threads = 1");
                statement.execute("COPY (" + query + ") TO '" + file + "' (" + options + ")");
                return Files.readAllBytes(file);
            } finally {
                Files.delete(file);
            }
        } catch (SQLException | IOException e) {
            throw new IllegalStateException(e);
        }
    }
}
