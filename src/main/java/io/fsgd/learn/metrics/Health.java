package io.fsgd.learn.metrics;

import static io.fsgd.learn.metrics.Figures.rounded;
import static io.fsgd.learn.metrics.Tallies.BASELINE;
import static io.fsgd.learn.metrics.Tallies.LOSS;
import static io.fsgd.learn.metrics.Tallies.PREDICTIONS;
import static io.fsgd.learn.metrics.Tallies.TARGETS;
import static io.fsgd.learn.metrics.Tallies.WEIGHT;

import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.Measure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a model is failing: whether it does worse than the constant baseline, and whether its predictions add
 * up to the targets.
 *
 * <p>Both are asked of the last thousand rows and of the later half of the stream. A fault is reported only if it is
 * large enough to matter, shows in three quarters of the window's parts, and, without the part in which it is largest,
 * still exceeds several standard errors. The standard error comes from successive differences between the stretches of
 * the whole stream (the method of batch means), so it allows for rare events, heavy tails and serial correlation.
 */
final class Health {
    private static final int MIN_STRETCHES = 16;

    /** The first stretches, in which a model knows nothing yet, say little about the noise. */
    private static final int WARM_UP_STRETCHES = 2;

    /** Fewer rows may hold none of the rare large targets that make up a skewed mean. */
    private static final int MIN_BALANCE_ROWS = 250;

    private static final double MIN_SHARE_OF_PARTS = 0.75;
    private static final double MIN_EXCESS_LOSS = 0.05;
    private static final double MIN_IMBALANCE = 0.1;
    private static final double LOSS_STANDARD_ERRORS = 4;
    private static final double BALANCE_STANDARD_ERRORS = 6;

    /** Two squared differences that are this many times all the others together come from one wild value. */
    private static final double WILD = 1000;

    private final Loss loss;
    private final List<double[]> stretches;
    private final long stretchRows;
    private final List<Window> windows = new ArrayList<>();

    @SuppressWarnings("ArrayRecordComponent")
    private record Window(List<double[]> parts, long rows, double[] total) {
        Window(List<double[]> parts, long rows) {
            this(parts, rows, Tallies.total(parts));
        }
    }

    Health(Loss loss, Tallies tallies) {
        this.loss = loss;
        stretches = tallies.stretches();
        stretchRows = tallies.stretchRows();
        if (tallies.rows() >= 2 * tallies.rowsInBlocks()) {
            windows.add(new Window(tallies.blocks(), tallies.rowsInBlocks()));
        }
        int half = stretches.size() / 2;
        windows.add(new Window(stretches.subList(half, stretches.size()), tallies.rows() - half * stretchRows));
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (stretches.size() < MIN_STRETCHES) {
            return warnings;
        }
        Window worse = worseThanBaseline();
        if (worse != null) {
            Measure measure = loss.measure();
            double weight = worse.total[WEIGHT];
            warnings.add("The model does worse than a constant: over the last " + worse.rows + " rows its "
                    + measure.label() + " was " + rounded(measure.report(worse.total[LOSS] / weight)) + ", against "
                    + rounded(measure.report(worse.total[BASELINE] / weight)) + " for the baseline. Do not rely on its"
                    + " predictions. Look for a column whose unit or meaning has changed, or set 'forgetting' if the"
                    + " stream drifts.");
        }
        Window unbalanced = loss.estimand().isMean() ? unbalanced() : null;
        if (unbalanced != null) {
            double weight = unbalanced.total[WEIGHT];
            warnings.add("The predictions do not add up to the targets: over the last " + unbalanced.rows
                    + " rows they averaged " + rounded(unbalanced.total[PREDICTIONS] / weight) + ", and the targets "
                    + rounded(unbalanced.total[TARGETS] / weight) + ". Look for a change in the target or for rows"
                    + " sorted by it, or set 'forgetting' if the stream drifts.");
        }
        return warnings;
    }

    private @Nullable Window worseThanBaseline() {
        ToDoubleFunction<double[]> excess = tally -> tally[LOSS] - (1 + MIN_EXCESS_LOSS) * tally[BASELINE];
        for (Window window : windows) {
            if (excess.applyAsDouble(window.total) > 0) {
                double noise = noisePerRow(stretches, tally -> tally[BASELINE]);
                Window latest = windows.get(0);
                boolean recovered =
                        latest.total[BASELINE] - latest.total[LOSS] > noise * Math.sqrt((double) latest.rows);
                if (!recovered && persists(window, excess, LOSS_STANDARD_ERRORS * noise)) {
                    return window;
                }
            }
        }
        return null;
    }

    private @Nullable Window unbalanced() {
        for (Window window : windows) {
            double imbalance = window.total[TARGETS] - window.total[PREDICTIONS];
            if (window.rows >= MIN_BALANCE_ROWS && Math.abs(imbalance) > tolerance(window.total)) {
                ToDoubleFunction<double[]> gap =
                        tally -> Math.signum(imbalance) * (tally[TARGETS] - tally[PREDICTIONS]);
                // Stretches that the first release scored have no such sums.
                List<double[]> known = stretches.stream()
                        .filter(tally -> tally[TARGETS] != 0 || tally[PREDICTIONS] != 0)
                        .toList();
                if (persists(window, gap, BALANCE_STANDARD_ERRORS * noisePerRow(known, gap))) {
                    return window;
                }
            }
        }
        return null;
    }

    /** The imbalance that is too small to matter. */
    private double tolerance(double[] total) {
        double targets = Math.abs(total[TARGETS]);
        return switch (loss.linkFunction()) {
            case LOG -> MIN_IMBALANCE * targets;
            case LOGIT, SOFTMAX -> MIN_IMBALANCE * Math.min(targets, total[WEIGHT] - targets);
            case IDENTITY -> {
                // A target's mean may be near zero or far from it by mere choice of origin, so its spread sets limits.
                double spread = Math.sqrt(total[BASELINE]) * Math.sqrt(total[WEIGHT]);
                yield MIN_IMBALANCE * Math.max(0.2 * spread, Math.min(targets, 2 * spread));
            }
        };
    }

    private static boolean persists(Window window, ToDoubleFunction<double[]> fault, double thresholdPerRow) {
        double[] parts = window.parts.stream()
                .filter(tally -> tally[WEIGHT] > 0)
                .mapToDouble(fault)
                .sorted()
                .toArray();
        long faulty = Arrays.stream(parts).filter(part -> part > 0).count();
        double withoutLargest =
                Arrays.stream(parts, 0, Math.max(0, parts.length - 1)).sum();
        return (double) faulty >= MIN_SHARE_OF_PARTS * parts.length
                && withoutLargest > thresholdPerRow * Math.sqrt((double) window.rows);
    }

    /** The standard deviation of a sum over many rows, divided by the root of their number; infinite if unknown. */
    private double noisePerRow(List<double[]> tallies, ToDoubleFunction<double[]> sum) {
        if (tallies.size() < MIN_STRETCHES) {
            return Double.POSITIVE_INFINITY;
        }
        // The last stretch is incomplete, so it is left out.
        double[] squares = new double[tallies.size() - WARM_UP_STRETCHES - 2];
        for (int i = 0; i < squares.length; i++) {
            int at = WARM_UP_STRETCHES + i;
            double difference = sum.applyAsDouble(tallies.get(at + 1)) - sum.applyAsDouble(tallies.get(at));
            squares[i] = difference * difference;
        }
        Arrays.sort(squares);
        double all = Arrays.stream(squares).sum();
        double tame = Arrays.stream(squares, 0, squares.length - 2).sum();
        return Math.sqrt((all > WILD * tame && tame > 0 ? tame : all) / (2.0 * squares.length * (double) stretchRows));
    }
}
