package io.fsgd.model.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.model.ModelException;
import io.fsgd.model.sql.Query.Column;
import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.json.JsonMapper;

/** PostgreSQL 13 and later, in a UTF-8 database. Each stage is a lateral subquery. */
final class PostgresDialect extends Dialect {
    /** A SELECT may have 1,664 columns. */
    private static final int COLUMNS_IN_A_SELECT = 1600;

    private static final int NAME_BYTES = 63;

    /** Clears all but the leading 18 bits of a double's mantissa. */
    private static final long LEADING_BITS = -1L << 35;

    @Override
    String name() {
        return "postgresql";
    }

    @Override
    void write(String table, List<List<Column>> stages, List<Column> outputs, Appendable out) throws IOException {
        out.append("SELECT " + Query.SOURCE + ".*");
        writeColumns(outputs, out);
        out.append("\nFROM " + table + " AS " + Query.SOURCE);
        int subqueries = 0;
        for (int stage = 0; stage < stages.size(); stage++) {
            List<Column> columns = stages.get(stage);
            for (int from = 0; from < columns.size(); from += COLUMNS_IN_A_SELECT) {
                Column first = columns.get(from);
                // With commas, twelve tables or more would go to the genetic planner, which takes seconds to find their
                // one order.
                out.append("\nCROSS JOIN LATERAL (SELECT\n  ")
                        .append(first.sql().get())
                        .append(" AS " + first.name());
                writeColumns(columns.subList(from + 1, Math.min(from + COLUMNS_IN_A_SELECT, columns.size())), out);
                // OFFSET 0 keeps the planner from copying an expression to each place that uses its column.
                out.append(stage == 0 ? "\n)" : "\nOFFSET 0)").append(" AS fsgd_stage_" + ++subqueries);
            }
        }
        out.append("\n");
    }

    @Override
    String columnKey(String name) {
        int end = name.length();
        while (name.substring(0, end).getBytes(UTF_8).length > NAME_BYTES) {
            end = name.offsetByCodePoints(Math.min(end, NAME_BYTES + 2), -1);
        }
        return name.substring(0, end);
    }

    @Override
    boolean canHold(String text) {
        return super.canHold(text) && text.indexOf('\0') < 0;
    }

    /** A backslash means the same after E, whatever {@code standard_conforming_strings} is. */
    @Override
    Sql text(String text) {
        StringBuilder inside = new StringBuilder();
        text.codePoints().forEach(point -> {
            if (point == '\\' || point == '\'') {
                inside.appendCodePoint(point).appendCodePoint(point);
            } else if (Literals.isInvisible(point)) {
                inside.append(point > 0xFFFF ? "\\U%08x".formatted(point) : "\\u%04x".formatted(point));
            } else {
                inside.appendCodePoint(point);
            }
        });
        return new Sql((inside.indexOf("\\") < 0 ? "'" : "E'") + inside + "'", 0);
    }

    @Override
    String array(double[] numbers) {
        return "CAST('{" + Literals.list(numbers) + "}' AS double precision[])";
    }

    @Override
    String array(int[] numbers) {
        return "CAST('{" + Literals.list(numbers) + "}' AS integer[])";
    }

    @Override
    String array(List<String> texts) {
        String separator = Literals.separator(texts);
        return Sql.of("string_to_array(%s, %s)", text(String.join(separator, texts)), text(separator))
                .text();
    }

    @Override
    Sql toDouble(Sql value) {
        return Sql.of("CAST(%s AS double precision)", value);
    }

    @Override
    Sql toText(Sql value) {
        return Sql.of("(CAST(%s AS text) COLLATE \"default\")", value);
    }

    @Override
    Sql composed(Sql text) {
        return Sql.of("normalize(%s, NFC)", text);
    }

    @Override
    Sql matches(Sql text, String pattern) {
        return Sql.of("%s ~ %s", text, text(pattern));
    }

    @Override
    Sql withoutExponent(Sql text) {
        return Sql.of("CAST(CAST(%s AS numeric) + 0.0 AS text)", text);
    }

    /**
     * PostgreSQL has no remainder of doubles. The period is taken off in three short pieces, so that each product is
     * exact for up to 2^35 turns (Cody and Waite's reduction).
     */
    @Override
    Sql remainder(Query query, Sql column, double period) {
        double high = leadingBits(period);
        double middle = leadingBits(period - high);
        Sql turns = query.name(Sql.of("trunc(%s / %s)", column, period));
        return Sql.of(
                "(%1$s - %2$s * %3$s - %2$s * %4$s - %2$s * %5$s)",
                column, turns, high, middle, period - high - middle);
    }

    @Override
    Sql rank(Query query, Sql column, double[] knots) {
        return query.name(Sql.of("COALESCE(width_bucket(%s, %s), 0)", column, query.array(knots)));
    }

    /** A jsonb object is searched by bisection, where an array of texts would be read from its start. */
    @Override
    Sql slot(Query query, Sql column, Map<String, Integer> slots) {
        Sql object = text(JsonMapper.shared().writeValueAsString(slots));
        return Sql.of("CAST(CAST(%s AS jsonb) ->> %s AS integer)", object, column);
    }

    @Override
    Sql wallClock(Sql column) {
        return Sql.of("CAST(%s AS timestamp)", column);
    }

    @Override
    Sql typeName(Sql column) {
        return toText(Sql.of("pg_typeof(%s)", column));
    }

    @Override
    Sql isInstant(Sql column) {
        return Sql.of("pg_typeof(%s) = CAST('timestamptz' AS regtype)", column);
    }

    @Override
    Sql wallClockIn(Sql column, ZoneId region) {
        String id = region.getId();
        if (!id.contains("/") && !region.getRules().isFixedOffset()) {
            throw ModelException.invalid("PostgreSQL may take the zone '" + id + "' for an abbreviation with no summer"
                    + " time. Export a model whose 'zone' names a region, such as Europe/Paris.");
        }
        return Sql.of("(CAST(%s AS timestamptz) AT TIME ZONE %s)", column, text(id));
    }

    @Override
    Sql seconds(Sql column) {
        return toDouble(Sql.of("EXTRACT(EPOCH FROM %s)", column));
    }

    private static double leadingBits(double number) {
        return Double.longBitsToDouble(Double.doubleToRawLongBits(number) & LEADING_BITS);
    }
}
