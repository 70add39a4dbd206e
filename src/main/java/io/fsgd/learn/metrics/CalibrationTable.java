package io.fsgd.learn.metrics;

import io.fsgd.learn.loss.Estimand;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares predictions with outcomes in groups that are cut at the deciles of the predictions. */
final class CalibrationTable {
    private static final int BINS = 10;

    /** The least prediction of each group but the first. */
    private final double[] cuts;

    private final Group[] groups;

    private static final class Group {
        /** The location of the errors, where the prediction is not a mean. */
        final @Nullable Baseline errors;

        long rows;
        double weight;
        double predicted;
        double observed;
        double from = Double.POSITIVE_INFINITY;
        double to = Double.NEGATIVE_INFINITY;

        Group(Estimand estimand) {
            errors = estimand.kind() == Estimand.Kind.LOCATION
                    ? new RankBaseline(estimand.quantile(), estimand.delta())
                    : null;
        }

        Evaluation.Bin bin() {
            double mean = Math.max(from, Math.min(predicted / weight, to));
            return new Evaluation.Bin(
                    rows, from, to, mean, errors == null ? observed / weight : mean + errors.constant(rows));
        }
    }

    /** Takes the deciles from a sample of the predictions, which is not empty. Equal predictions share a group. */
    CalibrationTable(Estimand estimand, double[] sample) {
        double[] sorted = Arrays.stream(sample).sorted().toArray();
        cuts = IntStream.range(1, BINS)
                .mapToDouble(bin -> sorted[bin * sorted.length / BINS])
                .distinct()
                .toArray();
        groups = Stream.generate(() -> new Group(estimand))
                .limit(cuts.length + 1L)
                .toArray(Group[]::new);
    }

    void add(double prediction, double outcome, double weight) {
        int at = Arrays.binarySearch(cuts, prediction);
        Group group = groups[at >= 0 ? at + 1 : -at - 1];
        group.rows++;
        group.weight += weight;
        group.predicted += weight * Baseline.bounded(prediction);
        group.observed += weight * Baseline.bounded(outcome);
        group.from = Math.min(group.from, prediction);
        group.to = Math.max(group.to, prediction);
        if (group.errors != null) {
            group.errors.add(outcome, weight, prediction);
        }
    }

    List<Evaluation.Bin> bins() {
        return Stream.of(groups).filter(group -> group.rows > 0).map(Group::bin).toList();
    }
}
