package io.fsgd.model.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import tools.jackson.core.io.NumberOutput;

/**
 * An SQL expression.
 *
 * @param stage the latest {@linkplain Query stage} whose columns it reads
 */
record Sql(String text, int stage) {
    /** Engines parse a sum by recursion, so a long one is cut into groups of this many terms. */
    private static final int TERMS_IN_A_GROUP = 50;

    /**
     * Fills in a template as {@link String#format} does. The parts are expressions and numbers. A user's text can get in
     * only as an expression that a {@link Dialect} has quoted.
     */
    static Sql of(String template, Object... parts) {
        List<Sql> expressions = Arrays.stream(parts).map(Sql::part).toList();
        return new Sql(template.formatted(expressions.stream().map(Sql::text).toArray()), stageOf(expressions));
    }

    /** Expressions with commas, or the like, between them. */
    static Sql join(String separator, List<Sql> parts) {
        return new Sql(parts.stream().map(Sql::text).collect(Collectors.joining(separator)), stageOf(parts));
    }

    /** The sum of one or more terms, added from left to right within each group. */
    static Sql sum(List<Sql> terms) {
        if (terms.size() <= TERMS_IN_A_GROUP) {
            return of("(%s)", join("\n    + ", terms));
        }
        List<Sql> groups = new ArrayList<>();
        for (int from = 0; from < terms.size(); from += TERMS_IN_A_GROUP) {
            groups.add(sum(terms.subList(from, Math.min(from + TERMS_IN_A_GROUP, terms.size()))));
        }
        return sum(groups);
    }

    /** Holds a column within two ends, and keeps NULL, which LEAST and GREATEST would drop. */
    static Sql clamp(Sql column, double least, double greatest) {
        return of("CASE WHEN %1$s < %2$s THEN %2$s WHEN %1$s > %3$s THEN %3$s ELSE %1$s END", column, least, greatest);
    }

    /** The shortest digits that read back as this finite number. */
    static String digits(double number) {
        return NumberOutput.toString(number, true);
    }

    private static Sql part(Object part) {
        if (part instanceof Sql expression) {
            return expression;
        }
        String literal = part instanceof Double number ? withExponent(digits(number)) : ((Integer) part).toString();
        return new Sql(literal.startsWith("-") ? "(" + literal + ")" : literal, 0);
    }

    /** Without an exponent, DuckDB and Spark would read a decimal, and calculate in decimals. */
    private static String withExponent(String digits) {
        return digits.contains("E") ? digits : digits + "E0";
    }

    private static int stageOf(List<Sql> parts) {
        return parts.stream().mapToInt(Sql::stage).max().orElse(0);
    }
}
