package io.fsgd.learn.watch;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.TargetKind;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tells whether a batch that was shuffled is a time series, so that each row was predicted with the help of rows from
 * its own future.
 *
 * <p>It is one if the errors of rows that were sent next to each other are correlated, or if the trend of a timestamp
 * moves the predictions by much beside the errors. Both are judged on a few hundred pairs of neighbours.
 */
final class TimeSeriesCheck {
    private static final int MAX_PAIRS = 500;
    private static final double MIN_CORRELATION = 0.2;
    private static final double STANDARD_ERRORS = 4;

    /** A trend of this size, in root mean squared errors, adds about 5% to the error if it cannot be foreseen. */
    private static final double MIN_TREND = 0.3;

    /** Errors this small beside the target's spread are the smooth remainder of a curve that has no noise. */
    private static final double NEGLIGIBLE_ERROR = 0.02;

    /** With fewer changes of the target than this, its events are too rare to judge. */
    private static final int MIN_CHANGES = 10;

    private final Loss loss;
    private final List<String> timestamps;
    private final Rows rows;
    private final boolean classes;

    /** The rows that are looked at, in rising order. The two of each pair are neighbours. */
    private final int[] picked;

    private final double[] targets;

    TimeSeriesCheck(ModelSpec spec, Rows rows) {
        this.rows = rows;
        loss = spec.loss();
        classes = loss.targetKind() == TargetKind.SEVERAL_CLASSES;
        timestamps = spec.features().stream()
                .filter(feature -> feature.type() == FeatureType.TIMESTAMP)
                .map(Feature::name)
                .toList();
        int pairs = Math.min(MAX_PAIRS, rows.size() / 2);
        picked = new int[2 * pairs];
        targets = new double[picked.length];
        double[] cells = new double[spec.features().size() + Rows.EXTRA];
        for (int i = 0; i < picked.length; i++) {
            long start = (long) (i / 2) * rows.size() / pairs;
            picked[i] = (int) start + Math.floorMod(Shuffle.hash(i / 2), rows.size() / pairs - 1) + i % 2;
            rows.read(picked[i], cells, 0);
            targets[i] = cells[spec.features().size() + Rows.TARGET];
        }
    }

    /** Asks a learner that has just learned the batch. Most batches are cleared by their targets alone. */
    boolean holds(Learner learner) {
        if (sortedOrRare() || (timestamps.isEmpty() && !neighboursCorrelate(targets))) {
            return false;
        }
        Predictor predictor = learner.predictor();
        int[] trendTerms = IntStream.range(0, predictor.terms().size())
                .filter(term -> isTrend(predictor.terms().get(term)))
                .toArray();
        Predictor.Cursor cursor = predictor.open(rows, null);
        double[] errors = new double[picked.length];
        double[] trends = new double[picked.length];
        for (int i = 0; i < picked.length; i++) {
            Prediction prediction = cursor.predict(picked[i]);
            double trend = Arrays.stream(trendTerms)
                    .mapToDouble(term -> prediction.contributions[term])
                    .sum();
            trends[i] = prediction.value - loss.response(loss.link(prediction.value) - trend);
            errors[i] = (classes ? isLabel(predictor, prediction, i) : targets[i]) - prediction.value;
        }
        double error = spread(errors);
        boolean noisy = error > NEGLIGIBLE_ERROR * (classes ? 1 : spread(targets));
        return spread(trends) > MIN_TREND * error || (noisy && neighboursCorrelate(errors));
    }

    private double isLabel(Predictor predictor, Prediction prediction, int i) {
        return predictor.classes().get(prediction.label).equals(rows.classes().get((int) targets[i])) ? 1 : 0;
    }

    private boolean isTrend(String term) {
        return timestamps.stream().anyMatch(name -> term.equals(name) || term.contains(name + ".trend"));
    }

    /** A file that is sorted by its target has like neighbours too, and shuffling it is only fair. */
    private boolean sortedOrRare() {
        int rises = 0;
        int falls = 0;
        for (int i = 1; i < targets.length; i++) {
            rises += targets[i] > targets[i - 1] ? 1 : 0;
            falls += targets[i] < targets[i - 1] ? 1 : 0;
        }
        return rises + falls < MIN_CHANGES || (Math.min(rises, falls) == 0 && timestamps.isEmpty());
    }

    /** The statistic is scaled by the products' own size, so that no single wild pair can make it significant. */
    private static boolean neighboursCorrelate(double[] values) {
        double mean = Arrays.stream(values).average().orElse(0);
        double spread = spread(values);
        double products = 0;
        double squares = 0;
        for (int i = 0; i < values.length; i += 2) {
            double product = (values[i] - mean) / spread * ((values[i + 1] - mean) / spread);
            products += product;
            squares += product * product;
        }
        return products > MIN_CORRELATION * values.length / 2 && products > STANDARD_ERRORS * Math.sqrt(squares);
    }

    private static double spread(double[] values) {
        double mean = Arrays.stream(values).average().orElse(0);
        return Math.sqrt(Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(0));
    }
}
