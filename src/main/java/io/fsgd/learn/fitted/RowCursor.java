package io.fsgd.learn.fitted;

import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.forecast.Forecast;
import io.fsgd.learn.interval.Calibration;
import io.fsgd.learn.kernel.Vectors;
import io.fsgd.learn.term.Terms;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Predicts the rows of one batch, and counts the values that are unlike those learned. Not thread-safe. */
final class RowCursor implements Predictor.Cursor {
    private static final int NAMES_SHOWN = 3;

    private final Fitted fitted;
    private final Rows rows;
    private final Calibration.@Nullable Level level;
    private final int features;
    private final boolean hasOffset;
    /** The first output's curves, whose scales are those of all. */
    private final List<Curve> curves;

    private final double[] intercepts;
    private final Prediction prediction;

    // The row in hand: its cells, and for each input its value, its place and how far that is extrapolated.
    private final double[] cells;
    private final double[] values;
    private final double[] places;
    private final double[] distances;
    private final double[] noisePlaces;

    // For each input, how many rows had a value unlike those learned, and how many had none where all those had one.
    private final long[] unknown;
    private final long[] missing;
    /** For each of the support's ties, how many rows broke it most. */
    private final long[] broken;

    private long held;
    private long farBeyond;
    private final List<String> modelWarnings;
    private final @Nullable RowOutlook outlook;

    RowCursor(Fitted fitted, Rows rows, Calibration.@Nullable Level level, List<String> modelWarnings) {
        this.fitted = fitted;
        this.modelWarnings = modelWarnings;
        this.rows = rows;
        this.level = level;
        features = fitted.spec().features().size();
        hasOffset = fitted.spec().offset() != null;
        curves = fitted.first().curves();
        intercepts = fitted.intercepts();
        outlook = fitted.outlooks() == null ? null : new RowOutlook(fitted, fitted.outlooks());
        int terms = curves.size() + fitted.first().surfaces().size() + (outlook == null ? 0 : 2) + (hasOffset ? 1 : 0);
        prediction = new Prediction(terms, fitted.classes().size());
        cells = new double[features + Rows.EXTRA];
        places = new double[curves.size()];
        distances = new double[curves.size()];
        noisePlaces = new double[curves.size()];
        unknown = new long[curves.size()];
        missing = new long[curves.size()];
        values = new double[curves.size()];
        broken = new long[fitted.support().ties().size()];
    }

    @Override
    public Prediction predict(int row) {
        rows.read(row, cells, 0);
        for (int c = 0; c < places.length; c++) {
            locate(c);
        }
        int tie = fitted.support().broken(values);
        if (tie >= 0) {
            broken[tie]++;
        }
        if (!fitted.classes().isEmpty()) {
            for (int output = 0; output < intercepts.length; output++) {
                contribute(fitted.outputs().get(output), prediction.classContributions[output]);
            }
            prediction.chooseClass(intercepts);
            return prediction;
        }
        contribute(fitted.first(), prediction.contributions);
        Forecast.Outlook states = outlook == null ? null : outlook.contribute(values, places, prediction.contributions);
        if (tie >= 0) {
            holdWithinTargets();
        }
        double eta = intercepts[0];
        for (double contribution : prediction.contributions) {
            eta += contribution;
        }
        prediction.value = fitted.spec().loss().response(eta);
        double offset = hasOffset ? cells[features + Rows.OFFSET] : 0;
        if (fitted.support()
                .isFarBeyondTargets(eta - offset, fitted.spec().loss().linkFunction())) {
            farBeyond++;
        }
        if (level != null) {
            double extraVariance = tie >= 0 ? fitted.support().variance() : 0;
            double variance = 0;
            for (int c = 0; c < places.length; c++) {
                Curve curve = curves.get(c);
                if (curve.input().isOfCalendar()) {
                    continue;
                }
                noisePlaces[c] = curve.scale().noisePlace(places[c] == Curve.UNSEEN ? Input.MISSING : places[c]);
                extraVariance += curve.varianceBeyond(distances[c]);
                variance += variance(c);
            }
            extraVariance += level.beyondUsual(variance) + (states == null ? 0 : states.variance);
            level.enclose(prediction, noisePlaces, eta, extraVariance, states == null ? 1 : states.spread);
        }
        return prediction;
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(level == null ? List.of() : level.warnings());
        for (int c = 0; c < places.length; c++) {
            if (unknown[c] > 0) {
                warnings.add(unknownWarning(curves.get(c), unknown[c]));
            }
            if (missing[c] > 0) {
                Input input = curves.get(c).input();
                warnings.add(
                        input.isFixed()
                                ? Terms.warning(
                                        input.name(),
                                        "is missing",
                                        missing[c],
                                        "no observation lacked it, so the effect 0 was used")
                                : Terms.missingWarning(input.name(), missing[c]));
            }
        }
        for (int t = 0; t < broken.length; t++) {
            if (broken[t] > 0) {
                warnings.add(brokenWarning(fitted.support().ties().get(t), broken[t]));
            }
        }
        if (held > 0) {
            warnings.add(
                    "In " + Terms.rows(held)
                            + " unlike those learned, the terms added up to more or less than any target. The prediction was held at the nearest target, and the contributions were scaled to match.");
        }
        if (farBeyond > 0) {
            warnings.add(
                    "In " + Terms.rows(farBeyond)
                            + " the prediction lies far outside all the targets that were learned, so treat it as a guess. With _explain, the contributions show which features take it there.");
        }
        if (outlook != null) {
            warnings.addAll(outlook.warnings());
        }
        warnings.addAll(modelWarnings);
        return warnings;
    }

    /** Scales the terms of the row in hand alike, so that they still add up to its sum once that is within its bounds. */
    private void holdWithinTargets() {
        int terms = prediction.contributions.length - (hasOffset ? 1 : 0);
        double total = Vectors.sum(prediction.contributions, 0, terms);
        double sum = intercepts[0] + total;
        double within = Math.max(
                fitted.support().least(), Math.min(sum, fitted.support().greatest()));
        if (within != sum && total != 0) {
            held++;
            double factor = (within - intercepts[0]) / total * Support.NEARLY_ALL;
            for (int term = 0; term < terms; term++) {
                prediction.contributions[term] *= factor;
            }
        }
    }

    /** The posterior variance of a curve at the row in hand. A value of a new kind may have any of the curve's effects. */
    private double variance(int c) {
        Curve curve = curves.get(c);
        if (places[c] != Curve.UNSEEN) {
            double error = fitted.support().ties(c) || curve.input().isFollowed() ? 0 : curve.error(places[c]);
            return error * error;
        }
        double error = Math.max(curve.deviation(), curve.input().hasLevels() ? curve.error(Input.OTHER) : 0);
        return error * error;
    }

    private String brokenWarning(Support.Tie tie, long count) {
        List<String> names = tie.parts().stream()
                .limit(1 + NAMES_SHOWN)
                .map(part -> "'" + curves.get(part.curve()).input().name() + "'")
                .toList();
        return "Feature " + names.get(0) + " does not go with " + String.join(", ", names.subList(1, names.size()))
                + " in " + Terms.rows(count)
                + " as it does in the rows learned, so the prediction is a guess. Look for a typing error or another unit.";
    }

    private void locate(int c) {
        Curve curve = curves.get(c);
        Input input = curve.input();
        double value = input.value(cells[input.feature()]);
        values[c] = value;
        distances[c] = curve.distanceBeyond(value);
        if (Double.isNaN(value)) {
            places[c] = curve.place(value);
            missing[c] += places[c] == Curve.UNSEEN && !input.isOfCalendar() ? 1 : 0;
        } else if (outlook != null && input.isOfCalendar()) {
            places[c] = outlook.place(c, value);
        } else if (input.kind() == Input.Kind.CATEGORICAL) {
            places[c] = curve.place(rows.levels(input.feature()).get((int) value));
            unknown[c] += places[c] < Input.FIRST_LEVEL ? 1 : 0;
        } else {
            places[c] = curve.place(value);
            Scale scale = curve.scale();
            boolean beyond =
                    input.isOnALine() && (value < scale.least() || (value > scale.greatest() && !input.passes()));
            if (input.isBanded() || input.isFixed()) {
                unknown[c] += input.isFixed() || (places[c] != Curve.UNSEEN && curve.hasRowsInBandOf(value)) ? 0 : 1;
            } else {
                unknown[c] += places[c] == Curve.UNSEEN || beyond ? 1 : 0;
            }
        }
    }

    /** Fills in one output's contributions for the row in hand. */
    private void contribute(Additive output, double[] contributions) {
        int term = 0;
        for (; term < places.length; term++) {
            Curve curve = output.curves().get(term);
            contributions[term] = curve.value(places[term]);
            if (distances[term] != 0) {
                contributions[term] += curve.changeBeyond(distances[term]);
            }
        }
        for (int s = 0; s < output.surfaces().size(); s++) {
            Surface surface = output.surfaces().get(s);
            contributions[term++] = surface.value(places[surface.first()], places[surface.second()]);
        }
        if (hasOffset) {
            contributions[contributions.length - 1] = cells[features + Rows.OFFSET];
        }
    }

    private static String unknownWarning(Curve curve, long rows) {
        Input input = curve.input();
        Scale scale = curve.scale();
        if (input.isFixed()) {
            return Terms.warning(input.name(), "has a level that 'fixed' does not list", rows, "the effect 0 was used");
        }
        if (input.isBanded()) {
            return Terms.warning(
                    input.name(),
                    "lies in a band that holds none of the rows learned",
                    rows,
                    "its effect is a guess. Remove a break to join the band to a neighbour");
        }
        if (input.hasLevels()) {
            return Terms.unseenLevelWarning(input.name(), rows, curve.isSeen(Input.OTHER));
        }
        String start = "Feature '" + input.name() + "' ";
        if (scale.knots().count() == 0) {
            return start + "has a value in " + Terms.rows(rows)
                    + ", but none was learned; its average effect was used.";
        }
        String outcome = curve.slopes() != null
                ? "its effect was continued in a straight line."
                : "its effect at the nearest end was used. To continue it in a straight line, give the feature"
                        + " \"extrapolate\": \"linear\".";
        return start + "lies beyond the range that was learned, " + input.show(scale.least()) + " to "
                + input.show(scale.greatest()) + ", in " + Terms.rows(rows) + "; " + outcome;
    }
}
