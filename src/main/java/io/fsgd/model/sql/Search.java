package io.fsgd.model.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Bisection, for engines that have no function for it and whose maps are searched from the start.
 *
 * <p>The rank of a value is the number of keys at or below it. Each stage finds one more of its digits in base 8, by
 * three comparisons. The keys that a stage compares are cut into one array for each digit, so every key is written
 * once. There is no join, so rows keep their order and nothing is shuffled.
 */
final class Search {
    private static final int BASE = 8;

    private Search() {}

    /** See {@link Dialect#rank}. */
    static Sql rank(Query query, Sql column, double[] knots) {
        return rank(
                query,
                column,
                knots.length,
                key -> Sql.of("%s", knots[key]),
                keys -> query.array(
                        Arrays.stream(keys).mapToDouble(key -> knots[key]).toArray()));
    }

    /** See {@link Dialect#slot}. There must be a level. */
    static Sql slot(Query query, Sql column, Map<String, Integer> slots) {
        // Engines order texts by their UTF-8 bytes, which is not Java's order.
        List<String> levels = slots.keySet().stream()
                .map(level -> level.getBytes(UTF_8))
                .sorted(Arrays::compareUnsigned)
                .map(bytes -> new String(bytes, UTF_8))
                .toList();
        Sql rank = rank(
                query,
                column,
                levels.size(),
                key -> query.dialect.text(levels.get(key)),
                keys -> query.array(Arrays.stream(keys).mapToObj(levels::get).toList()));
        Sql nearest = Sql.of("GREATEST(%s - 1, 0)", rank);
        return Sql.of(
                "CASE WHEN %s = %s THEN %s END",
                column,
                query.element(query.array(levels), nearest),
                query.element(query.array(levels.stream().mapToInt(slots::get).toArray()), nearest));
    }

    /**
     * @param literal gives one key by its number, from 0
     * @param array gives an array of the keys with these numbers
     */
    private static Sql rank(Query query, Sql column, int count, IntFunction<Sql> literal, Function<int[], Sql> array) {
        int unit = 1;
        while (unit * BASE <= count) {
            unit *= BASE;
        }
        List<Sql> thresholds = new ArrayList<>();
        for (int key = unit; key <= count; key += unit) {
            thresholds.add(literal.apply(key - 1));
        }
        Sql digits = query.name(digit(column, thresholds, 0, thresholds.size()));
        for (unit /= BASE; unit > 0; unit /= BASE) {
            thresholds.clear();
            for (int digit = 1; digit < BASE; digit++) {
                thresholds.add(query.element(array.apply(keysOf(digit, unit, count)), digits));
            }
            Sql next = digit(column, thresholds, 0, thresholds.size());
            digits = query.name(Sql.of("LEAST(%s * %s + %s, %s)", digits, BASE, next, count / unit));
        }
        return digits;
    }

    /** For each value of the digits found so far, the key that the next digit needs. The last key fills the end. */
    private static int[] keysOf(int digit, int unit, int count) {
        return IntStream.rangeClosed(0, count / (unit * BASE))
                .map(found -> Math.min((found * BASE + digit) * unit, count) - 1)
                .toArray();
    }

    /** How many of the ascending thresholds a column reaches, which is known to be from least to most. */
    private static Sql digit(Sql column, List<Sql> thresholds, int least, int most) {
        if (least == most) {
            return Sql.of("%s", least);
        }
        int middle = (least + most + 1) / 2;
        return Sql.of(
                "CASE WHEN %s >= %s THEN %s ELSE %s END",
                column,
                thresholds.get(middle - 1),
                digit(column, thresholds, middle, most),
                digit(column, thresholds, least, middle - 1));
    }
}
