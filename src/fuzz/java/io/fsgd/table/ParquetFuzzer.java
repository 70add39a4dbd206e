package io.fsgd.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The reader of Parquet, from files that DuckDB writes. */
public final class ParquetFuzzer {
    private ParquetFuzzer() {}

    static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        for (String options :
                List.of("uncompressed", "uncompressed, PARQUET_VERSION V2", "snappy", "zstd", "gzip", "lz4_raw")) {
            for (String column : List.of("x", "city", "name", "wide", "seen", "flag", "big", "[x] AS list")) {
                String query =
                        "SELECT " + column + ", small AS y FROM (" + ParquetTest.ROWS.replace("ROWS", "40") + ")";
                seeds.add(DuckDb.write(query, "FORMAT parquet, COMPRESSION " + options));
            }
        }
        return seeds;
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TableFuzzer.read(0, input);
    }
}
