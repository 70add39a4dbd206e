package io.fsgd.bench.paper;

import io.fsgd.bench.paper.Figure.Line;
import io.fsgd.bench.paper.Figure.Panel;
import io.fsgd.learn.Learner;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Streams;
import io.fsgd.learn.paper.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;

/** The paper's table of costs, measured: time and memory against rows, and against features. */
final class Costs {
    private static final int[] ROWS = {300, 1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000};
    private static final int[] FEATURES = {2, 5, 10, 20, 40};
    private static final double MIN_SECONDS = 1;

    private Costs() {}

    private record Method(String name, int mostRows, BiFunction<List<double[]>, Integer, Estimate> fit) {}

    private record Result(double seconds, long bytes, double error) {}

    static void measure(Path folder) throws IOException {
        Method backfitting = new Method("Smooth backfitting", 1_000_000, SmoothBackfitting::fit);
        List<Method> methods = List.of(
                ours("F-SGD", "type=fsgd a=3 b=1", 1),
                ours("Sieve-SGD", "type=sieve a=3 omega=2 growth=0.21", 2),
                backfitting,
                new Method("Kernel SGD", 100_000, (rows, p) -> KernelMethods.sgd(rows)),
                new Method("Kernel ridge", 3_000, (rows, p) -> KernelMethods.ridge(rows)));
        Figure.write(folder.resolve("paper-cost-rows.svg"), compare("n", methods, ROWS, n -> n, n -> 1));
        List<Method> additive = List.of(ours("F-SGD", "type=fsgd schedule=three-stage", 1), backfitting);
        Figure.write(folder.resolve("paper-cost-features.svg"), compare("p", additive, FEATURES, p -> 10_000, p -> p));
    }

    /** Its memory is that of its coefficients, of which it keeps this many copies. */
    private static Method ours(String name, String settings, int copies) {
        return new Method(name, 1_000_000, (rows, p) -> {
            Learner learner = Streams.learner(settings, Streams.numeric(p));
            for (int from = 0; from < rows.size(); from += 1_000) {
                learner.learn(Streams.rows(rows.subList(from, Math.min(rows.size(), from + 1_000))), Order.GIVEN);
            }
            Predictor predictor = learner.predictor();
            long terms = 1 + p * (long) learner.metrics().learner().get("basisSize");
            return new Estimate(
                    row -> predictor.open(Streams.rows(List.of(row)), null).predict(0).value, 8L * copies * terms);
        });
    }

    private static Panel[] compare(
            String axis, List<Method> methods, int[] sizes, IntUnaryOperator rows, IntUnaryOperator features) {
        System.out.printf(
                "%n| Method | Largest %s | Seconds | Slope | Bytes | Slope | MSE |%n|---|---|---|---|---|---|---|%n",
                axis);
        List<Line> times = new ArrayList<>();
        List<Line> memories = new ArrayList<>();
        for (Method method : methods) {
            int[] taken = Arrays.stream(sizes)
                    .filter(size -> rows.applyAsInt(size) <= method.mostRows())
                    .toArray();
            List<Result> results = Arrays.stream(taken)
                    .mapToObj(size -> run(method, rows.applyAsInt(size), features.applyAsInt(size)))
                    .toList();
            Line time = Line.of(
                    method.name(),
                    taken,
                    results.stream().mapToDouble(Result::seconds).toArray());
            Line memory = Line.of(
                    method.name(),
                    taken,
                    results.stream().mapToDouble(r -> (double) r.bytes()).toArray());
            times.add(time);
            memories.add(memory);
            Result last = results.get(results.size() - 1);
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %,d | %.2g | %.2f | %,d | %.2f | %.1e |%n",
                    method.name(),
                    taken[taken.length - 1],
                    last.seconds(),
                    time.slope(0),
                    last.bytes(),
                    memory.slope(0),
                    last.error());
        }
        return new Panel[] {
            new Panel("Time", axis, "seconds", Double.NaN, times),
            new Panel("Memory", axis, "bytes", Double.NaN, memories)
        };
    }

    /** The time is the least of as many fits as a second holds, which leaves out the compiler's warm-up. */
    private static Result run(Method method, int n, int p) {
        Simulation simulation = new Simulation("", p, Simulation.Design.UNIFORM);
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> rows = simulation.draw(random, n);
        double least = Double.POSITIVE_INFINITY;
        for (double spent = 0; ; ) {
            long start = System.nanoTime();
            Estimate estimate = method.fit().apply(rows, p);
            double seconds = (double) (System.nanoTime() - start) / 1e9;
            least = Math.min(least, seconds);
            spent += seconds;
            if (spent >= MIN_SECONDS) {
                double error = simulation.draw(random, 2_000).stream()
                        .mapToDouble(row -> Math.pow(estimate.function().applyAsDouble(row) - simulation.truth(row), 2))
                        .average()
                        .orElseThrow();
                return new Result(least, estimate.bytes(), error);
            }
        }
    }
}
