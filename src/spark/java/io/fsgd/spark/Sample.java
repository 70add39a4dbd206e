package io.fsgd.spark;

import static org.apache.spark.sql.functions.array_repeat;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.posexplode;
import static org.apache.spark.sql.functions.shiftrightunsigned;
import static org.apache.spark.sql.functions.xxhash64;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/**
 * Draws a random sample of about a given size, in a random order. Chance comes from a hash of each row's contents, so the
 * same rows give the same sample however they are sorted or partitioned.
 *
 * <p>Equal rows have equal hashes, and would be drawn all together or not at all. Where that shows in a first draw,
 * equal rows are counted, which takes a shuffle, and each gets its share of the sample.
 */
final class Sample {
    /** A first draw stands if its size is within this share of what was asked for, and no more than this share repeats. */
    private static final double TOLERANCE = 0.05;

    /** Chance alone moves the size of a sample by its square root, and hardly ever by this many times that. */
    private static final double DEVIATIONS = 5;

    /** Far more than a model may have, though several spellings may be one class. */
    private static final int MOST_CLASSES = 1000;

    private static final String ORDER = "order";

    private Sample() {}

    /** Each row of the sample has one more column after its own, which is to be ignored. */
    static List<InternalRow> draw(Dataset<Row> rows, long count, int size) {
        Column[] columns = columnsOf(rows);
        if (count <= size) {
            return collect(rows.withColumn(ORDER, hash(columns, lit(0))), size);
        }
        double share = (double) size / (double) count;
        int slack = (int) (TOLERANCE * size + DEVIATIONS * Math.sqrt(size));
        List<InternalRow> first =
                collect(rows.where(uniform(columns).lt(share)).withColumn(ORDER, hash(columns, lit(0))), size + slack);
        long distinct = first.stream()
                .mapToLong(row -> row.getLong(columns.length))
                .distinct()
                .count();
        if (Math.abs(first.size() - size) < slack && (double) distinct >= (1 - TOLERANCE) * first.size()) {
            return first;
        }
        // A row's expected number of copies is rounded up or down by chance, so that it is right on average.
        Column copies = floor(col("equal").multiply(share).plus(uniform(columns)));
        Dataset<Row> drawn = rows.groupBy(columns)
                .agg(count(lit(1)).as("equal"))
                .select(col("*"), posexplode(array_repeat(lit(0), copies.cast("int"))))
                .withColumn(ORDER, hash(columns, col("pos")))
                .drop("equal", "pos", "col");
        return collect(drawn, size + slack);
    }

    /**
     * One row of each class, since the passes cannot add a class. Those that the sample holds already are left out.
     *
     * @param weight the column that must not be zero in a row that is to count, if there is one
     */
    static List<InternalRow> ofEachClass(
            Dataset<Row> all, List<InternalRow> sample, String target, @Nullable String weight) {
        Dataset<Row> rows = weight == null
                ? all
                : all.where(not(col(weight).try_cast("double").eqNullSafe(0)));
        Column[] columns = columnsOf(rows);
        Set<Long> drawn =
                sample.stream().map(row -> row.getLong(columns.length)).collect(Collectors.toSet());
        Dataset<Row> hashed = rows.withColumn(ORDER, hash(columns, lit(0)));
        Object[] chosen = collect(hashed.groupBy(target).agg(min(ORDER).as(ORDER)), MOST_CLASSES).stream()
                .map(row -> row.getLong(1))
                .filter(hash -> !drawn.contains(hash))
                .toArray();
        return chosen.length == 0
                ? List.of()
                : collect(hashed.where(col(ORDER).isin(chosen)).distinct(), MOST_CLASSES);
    }

    private static Column[] columnsOf(Dataset<Row> rows) {
        return Arrays.stream(rows.columns()).map(name -> col(name)).toArray(Column[]::new);
    }

    /** The limit is applied on an executor, so the driver never receives more rows than that. */
    private static List<InternalRow> collect(Dataset<Row> rows, int most) {
        return rows.orderBy(ORDER)
                .limit(most)
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .map(InternalRow::copy)
                .collect();
    }

    private static Column uniform(Column[] columns) {
        return shiftrightunsigned(hash(columns, lit(-1)), 11).multiply(0x1p-53);
    }

    /** Spark's hash passes over a null, so it is also told where the nulls are. */
    private static Column hash(Column[] columns, Column salt) {
        return xxhash64(Stream.concat(
                        Stream.of(salt), Arrays.stream(columns).flatMap(column -> Stream.of(column, column.isNull())))
                .toArray(Column[]::new));
    }
}
