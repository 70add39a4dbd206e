package io.fsgd.bench.paper;

import static io.fsgd.learn.paper.Simulation.Design.DEPENDENT;
import static io.fsgd.learn.paper.Simulation.Design.MIDDLE;
import static io.fsgd.learn.paper.Simulation.Design.UNIFORM;

import io.fsgd.bench.paper.Figure.Line;
import io.fsgd.bench.paper.Figure.Panel;
import io.fsgd.learn.paper.Simulation;
import io.fsgd.learn.paper.Simulation.Design;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Runs the paper's experiments, draws them into a folder, and prints the tables of {@code docs/paper.md}. */
public final class Experiments {
    /** Eight to a decade, from 10 to 100,000. */
    private static final int[] ROWS = IntStream.rangeClosed(8, 40)
            .map(i -> (int) Math.round(Math.pow(10, i / 8.0)))
            .toArray();

    private static final double MINIMAX = -0.8;
    private static final String THREE_STAGE = "type=fsgd schedule=three-stage a1=1 a2=5 b=0.5";
    private static final String SIEVE = "type=sieve a=3 b=1 omega=2 growth=0.21";

    private Experiments() {}

    private record Curve(String label, String settings, int p) {}

    public static void main(String[] args) throws IOException {
        Path folder = Files.createDirectories(Path.of(args.length > 0 ? args[0] : "docs/img"));
        System.out.println("| Experiment | Learner | MSE at 10³ | 10⁴ | 10⁵ | Slope |\n|---|---|---|---|---|---|");
        Figure.write(
                folder.resolve("paper-fixed.svg"),
                panel("1a. Fixed schedule, uniform features", UNIFORM, 20, MINIMAX, byFeatures("type=fsgd a=1 b=0.5")),
                panel(
                        "1b. Fixed schedule, dependent features",
                        DEPENDENT,
                        20,
                        MINIMAX,
                        new Curve("p = 5", "type=fsgd a=3 b=0.4", 5),
                        new Curve("p = 30", "type=fsgd a=7 b=0.4", 30),
                        new Curve("p = 80", "type=fsgd a=15 b=0.3", 80)));
        Figure.write(
                folder.resolve("paper-three-stage.svg"),
                panel("2a. Three stages, against rows", UNIFORM, 20, MINIMAX, byFeatures(THREE_STAGE)),
                againstFeatures());
        Figure.write(
                folder.resolve("paper-sieve.svg"),
                panel("3a. One feature on [0, 1]", UNIFORM, 100, MINIMAX, besideSieve("type=fsgd a=3 b=1")),
                panel("3b. One feature on [0.25, 0.75]", MIDDLE, 100, MINIMAX, besideSieve("type=fsgd a=3 b=0.8")));
        Figure.write(
                folder.resolve("paper-lepski.svg"),
                panel("4a. Lepski on [0, 1]", UNIFORM, 30, MINIMAX, new Curve("Lepski", "type=lepski a=3 b=3", 1)),
                panel(
                        "4b. Lepski on [0.25, 0.75]",
                        MIDDLE,
                        30,
                        MINIMAX,
                        new Curve("Lepski", "type=lepski a=4 b=2", 1)));
        // The theorem's bound is n to the power -(2s - 1) / (8 (6s + 1)).
        Curve polynomial = new Curve("F-SGD", "type=fsgd schedule=polynomial a=0.5", 1);
        Figure.write(
                folder.resolve("paper-polynomial.svg"),
                panel("Polynomial schedule on [0.25, 0.75]", MIDDLE, 100, -3.0 / 104, polynomial));
        Costs.measure(folder);
    }

    private static Curve[] byFeatures(String settings) {
        return IntStream.of(5, 30, 80)
                .mapToObj(p -> new Curve("p = " + p, settings, p))
                .toArray(Curve[]::new);
    }

    private static Curve[] besideSieve(String settings) {
        return new Curve[] {new Curve("F-SGD", settings, 1), new Curve("Sieve-SGD", SIEVE, 1)};
    }

    private static Panel panel(String title, Design design, int runs, double reference, Curve... curves) {
        List<Line> lines = Arrays.stream(curves)
                .map(curve -> {
                    double[] errors = new Simulation(curve.settings(), curve.p(), design).errors(runs, ROWS);
                    Line line = Line.of(curve.label(), ROWS, errors);
                    System.out.printf(
                            Locale.ROOT,
                            "| %s | %s | %.1e | %.1e | %.1e | %.2f |%n",
                            curve.equals(curves[0]) ? title : "",
                            curve.label(),
                            errors[16],
                            errors[24],
                            errors[32],
                            line.slope(3));
                    return line;
                })
                .toList();
        return new Panel(title, "n", "MSE", reference, lines);
    }

    private static Panel againstFeatures() {
        String title = "2b. Three stages, against features";
        int[] features = IntStream.iterate(29, p -> p <= 71, p -> p + 3).toArray();
        double[] errors = Arrays.stream(features)
                .mapToDouble(p -> new Simulation(THREE_STAGE, p, UNIFORM).errors(20, 100_000)[0])
                .toArray();
        Line line = Line.of("n = 100,000", features, errors);
        System.out.printf(
                Locale.ROOT,
                "| %s | p = 29 to 71 | | | %.1e to %.1e | %.2f in p |%n",
                title,
                errors[0],
                errors[errors.length - 1],
                line.slope(0));
        return new Panel(title, "p", "MSE", 1, List.of(line));
    }
}
