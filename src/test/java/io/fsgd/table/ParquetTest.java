package io.fsgd.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.table.Schema.Purpose;
import io.fsgd.table.TableException.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Parquet files that DuckDB writes, against the CSV that it writes of the same rows. */
class ParquetTest {
    static final String ROWS = """
            SELECT CASE WHEN i % 7 > 0 THEN sin(i) END AS x, (i / 10)::FLOAT AS f, (i % 5)::UTINYINT AS small,
                   (i * i - 9000)::BIGINT AS big, (i / 8)::DECIMAL(9, 3) AS price, (i / 4)::DECIMAL(30, 2) AS wide,
                   CASE WHEN i % 11 > 0 THEN ['Köln', 'a,"b"', 'Paris'][1 + i % 3] END AS city, i % 2 = 0 AS flag,
                   DATE '1969-12-01' + i::INT AS day, TIMESTAMP '1969-12-31 08:30:00' + to_milliseconds(i * 100250) AS seen,
                   (TIMESTAMP '2024-01-31' + to_hours(i))::TIMESTAMP_NS AS nanos, TIME '00:00' + to_minutes(i) AS clock,
                   'user' || i AS name, cos(i) AS y
            FROM range(ROWS) t(i)""";

    private static byte[] parquet(String query) {
        return DuckDb.write(query, "FORMAT parquet");
    }

    @ParameterizedTest
    @CsvSource({"snappy,V1", "zstd,V1", "gzip,V1", "uncompressed,V1", "lz4_raw,V1", "snappy,V2"})
    void givesTheRowsOfTheCsv(String codec, String version) {
        String query = ROWS.replace("ROWS", "5000");
        Reading.Result csv = Reading.of().read(DuckDb.write(query, "FORMAT csv"));
        byte[] file = DuckDb.write(
                query, "FORMAT parquet, ROW_GROUP_SIZE 2048, COMPRESSION " + codec + ", PARQUET_VERSION " + version);
        Reading.Result parquet = Reading.of().read(file);
        assertThat(parquet.types()).hasSize(12).isEqualTo(csv.types());
        assertThat(parquet.rows()).hasSize(5000).isEqualTo(csv.rows());
    }

    @Test
    void anInstantIsConvertedToTheFeaturesZone() {
        byte[] file = parquet("SELECT TIMESTAMPTZ '2024-01-31 08:30:00+00' AS t, 1 AS y");
        assertThat(Reading.of("t:timestamp")
                        .inZone("t", "Europe/Paris")
                        .read(file)
                        .rows())
                .containsExactly("2024-01-31T09:30|1");
    }

    @Test
    void aNestedColumnIsRefusedOnlyWhereItIsUsed() {
        byte[] file = parquet("SELECT [1, 2] AS tags, {a: 1, b: [2]} AS more, 1.5::DOUBLE AS x, 2 AS y");
        assertThat(Reading.of().read(file).rows()).containsExactly("1.5|2");
        assertThat(Reading.of("tags").refusal(file)).hasMessageContaining("rows are flat");
    }

    @Test
    void aRowOfNullsGetsItsPrediction() {
        Reading reading = Reading.of("x");
        reading.purpose = Purpose.PREDICTIONS;
        assertThat(reading.read(parquet("SELECT unnest([NULL, 'NaN'::DOUBLE, 1]) AS x"))
                        .rows())
                .containsExactly("-|-", "-|-", "1|-");
    }

    @Test
    void theLimitsHoldAfterDecompression() {
        Reading reading = Reading.of();
        reading.limits = new Limits(100_000, 10, 100, 4, 10);
        for (String query : List.of(
                "SELECT 1 AS x, 2 AS y FROM range(100000)", "SELECT repeat('a', 90) AS x, 2 AS y FROM range(5000)")) {
            byte[] file = parquet(query);
            assertThat(file.length).isLessThan(2000);
            assertThat(reading.refusal(file).kind()).isEqualTo(Kind.TOO_LARGE);
        }
        assertThat(reading.refusal(parquet("SELECT repeat('a', 101) AS x, 2 AS y")))
                .hasMessageContaining("limit of 100 bytes");
    }

    @Test
    void anotherCodecIsNamed() {
        TableException refusal =
                Reading.of().refusal(DuckDb.write("SELECT 1 AS x, 2 AS y", "FORMAT parquet, COMPRESSION brotli"));
        assertThat(refusal.kind()).isEqualTo(Kind.UNSUPPORTED);
        assertThat(refusal).hasMessageContaining("BROTLI");
    }

    @Test
    void aDamagedFileIsReadOrRefusedButNeverCrashes() {
        byte[] sound = DuckDb.write(
                ROWS.replace("ROWS", "40"), "FORMAT parquet, COMPRESSION uncompressed, PARQUET_VERSION V2");
        assertThat(Reading.of().refusal(Arrays.copyOf(sound, 900))).hasMessageContaining("damaged or cut short");
        Random random = new Random(1);
        int refused = 0;
        for (int run = 0; run < 300; run++) {
            byte[] file = sound.clone();
            int at = 4 + random.nextInt(file.length - 8);
            Arrays.fill(file, at, at + 1 + random.nextInt(4), (byte) (run % 2 == 0 ? 0xFF : random.nextInt()));
            try {
                Reading.of().read(file);
            } catch (TableException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(30, 290);
    }

    @Test
    void aTextThatStartsLikeParquetIsText() {
        assertThat(Reading.of().read("PAR1,y\n1,2\n").rows()).containsExactly("1|2");
    }
}
