package io.fsgd.spark;

import io.fsgd.table.Limits;
import io.fsgd.table.parquet.TypedValues;
import io.fsgd.table.text.Text;
import io.fsgd.table.text.TypedCell;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimeType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.sql.types.VariantType;

/** Spark's types, each with the meaning that the service gives it in a Parquet file that Spark wrote. */
enum CellType {
    BOOLEAN(BooleanType.class),
    BYTE(ByteType.class),
    SHORT(ShortType.class),
    INT(IntegerType.class),
    LONG(LongType.class),
    FLOAT(FloatType.class),
    DOUBLE(DoubleType.class),
    DECIMAL(DecimalType.class),
    TEXT(StringType.class),
    BYTES(BinaryType.class),
    DATE(DateType.class),
    TIME_OF_DAY(TimeType.class),
    /** It is read on the clock of UTC, whatever the session's zone, unless its feature has a zone. */
    INSTANT(TimestampType.class),
    WALL_CLOCK(TimestampNTZType.class),
    NOTHING(NullType.class),
    NESTED(StructType.class);

    private static final long MICROS = 1_000_000;
    private static final long NANOS = 1_000_000_000;

    private final Class<? extends DataType> spark;

    CellType(Class<? extends DataType> spark) {
        this.spark = spark;
    }

    static CellType of(DataType type, String column) {
        if (type instanceof ArrayType
                || type instanceof MapType
                || type instanceof VariantType
                || type instanceof UserDefinedType) {
            return NESTED;
        }
        for (CellType known : values()) {
            if (known.spark.isInstance(type)) {
                return known;
            }
        }
        throw new Refusal("Column " + Text.quote(column) + " has the type " + type.simpleString()
                + ", which is not read. Cast it to a number, a timestamp or a string, or leave it out.");
    }

    /** The cell of a value that is not null. */
    long cell(InternalRow row, int column, DataType type, TypedValues values) {
        return switch (this) {
            case BOOLEAN -> values.ofBoolean(row.getBoolean(column));
            case BYTE -> values.ofDecimal(row.getByte(column), 0);
            case SHORT -> values.ofDecimal(row.getShort(column), 0);
            case INT -> values.ofDecimal(row.getInt(column), 0);
            case LONG -> values.ofDecimal(row.getLong(column), 0);
            case FLOAT -> values.ofFloat(row.getFloat(column));
            case DOUBLE -> values.ofDouble(row.getDouble(column));
            case DECIMAL -> {
                DecimalType decimal = (DecimalType) type;
                yield values.ofDecimal(row.getDecimal(column, decimal.precision(), decimal.scale())
                        .toJavaBigDecimal());
            }
            case TEXT -> ofBytes(row.getUTF8String(column).getBytes(), values);
            case BYTES -> ofBytes(row.getBinary(column), values);
            case DATE -> values.ofDate(row.getInt(column));
            case TIME_OF_DAY -> values.ofTimeOfDay(row.getLong(column), NANOS);
            case INSTANT -> values.ofTime(clock(row.getLong(column)), ZoneOffset.UTC);
            case WALL_CLOCK -> values.ofTime(clock(row.getLong(column)), null);
            case NOTHING -> TypedCell.NULL;
            case NESTED -> TypedCell.NESTED;
        };
    }

    /** A text that is longer than the service takes is no value that a model could use. */
    private static long ofBytes(byte[] bytes, TypedValues values) {
        return bytes.length > Limits.DEFAULT.cellBytes() ? TypedCell.NESTED : values.ofBytes(bytes);
    }

    private static LocalDateTime clock(long micros) {
        return LocalDateTime.ofEpochSecond(
                Math.floorDiv(micros, MICROS), TypedValues.nanos(micros, MICROS), ZoneOffset.UTC);
    }
}
