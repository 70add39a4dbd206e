package io.fsgd.bench.speed;

import io.fsgd.bench.speed.Run.Round;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The results, as Markdown. A figure is the median of the rounds, and a range is their least and greatest. */
final class Report {
    private final List<String> ratios = new ArrayList<>();
    private final List<String> figures = new ArrayList<>();

    record Target(double bound, boolean floor) {
        static final Target NONE = new Target(Double.NaN, true);

        static Target atLeast(double bound) {
            return new Target(bound, true);
        }

        static Target atMost(double bound) {
            return new Target(bound, false);
        }

        String judge(double ratio) {
            if (Double.isNaN(bound)) {
                return "";
            }
            boolean met = floor ? ratio >= bound : ratio <= bound;
            return (floor ? "at least " : "at most ") + number(bound) + (met ? ": met" : ": **missed**");
        }
    }

    /** Compares rates by the clock, which is what the target is about, and by processor time. */
    void rates(String measure, String unit, List<Round<Pace>> rounds, Target target) {
        String cpu = number(
                median(each(rounds, r -> r.ours().perCpuSecond() / r.other().perCpuSecond())));
        compare(measure, unit, rounds, Pace::perSecond, target, cpu);
    }

    void values(String measure, String unit, List<Round<Double>> rounds, Target target) {
        compare(measure, unit, rounds, Double::doubleValue, target, "");
    }

    private <T> void compare(
            String measure, String unit, List<Round<T>> rounds, ToDoubleFunction<T> value, Target target, String cpu) {
        double[] ratio = each(rounds, r -> value.applyAsDouble(r.ours()) / value.applyAsDouble(r.other()));
        String ours = number(median(each(rounds, r -> value.applyAsDouble(r.ours()))));
        String other = number(median(each(rounds, r -> value.applyAsDouble(r.other()))));
        add(ratios, measure, ours + " " + unit, other, spread(ratio), target.judge(median(ratio)), cpu);
    }

    void figure(String measure, String unit, List<Double> values) {
        add(figures, measure + ", " + unit, spread(each(values, Double::doubleValue)));
    }

    private static void add(List<String> table, String... cells) {
        table.add("| " + String.join(" | ", cells) + " |");
        System.err.println(table.get(table.size() - 1));
    }

    private static <T> double[] each(List<T> rounds, ToDoubleFunction<T> value) {
        return rounds.stream().mapToDouble(value).sorted().toArray();
    }

    private static double median(double[] sorted) {
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    private static String spread(double[] sorted) {
        String range = " (" + number(sorted[0]) + " to " + number(sorted[sorted.length - 1]) + ")";
        return number(median(sorted)) + (sorted.length > 1 ? range : "");
    }

    static String number(double value) {
        if (!Double.isFinite(value)) {
            return "too quick to time";
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
        return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
    }

    void print() {
        print("| Measure | Result | Against | Ratio (range) | Target | Ratio per CPU second |", ratios);
        print("| Measure | Result (range) |", figures);
    }

    private static void print(String header, List<String> rows) {
        if (!rows.isEmpty()) {
            System.out.println("\n" + header + "\n" + header.replaceAll("[^|]+", "---"));
            rows.forEach(System.out::println);
        }
    }
}
