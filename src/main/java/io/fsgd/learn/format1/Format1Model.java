package io.fsgd.learn.format1;

import io.fsgd.learn.State;
import io.fsgd.learn.fitted.Fitted;
import io.fsgd.learn.fitted.FittedPredictor;
import io.fsgd.learn.interval.Calibration;

/**
 * What a format 1 state says, in today's terms. Sums over rows count each row by its weight over the mean weight.
 *
 * @param fitted predicts and draws as the release did. A timestamp has no curve for the day of the month.
 * @param rows how many rows with weight were learned
 * @param totalWeight the sum of their weights
 * @param information the sum over rows of the loss's expected curvature, which is the information on the intercept.
 *     In a model that forgets, it has faded to stand for {@code informedRows}.
 * @param informedRows how many rows the information stands for
 * @param dispersion the mean of the squared gradient over the curvature: the variance of the noise under squared loss,
 *     and 1 under logistic loss
 * @param scorecard the state of the {@link io.fsgd.learn.metrics.Scorecard}
 * @param intervals the state of the {@link io.fsgd.learn.interval.Intervals}, with one input for each curve
 * @param calibration what those intervals had learned
 */
public record Format1Model(
        Fitted fitted,
        SampleRows sample,
        long rows,
        double totalWeight,
        double information,
        double informedRows,
        double dispersion,
        double effectiveCoefficients,
        State scorecard,
        State intervals,
        Calibration calibration) {

    /** Answers as the release did. */
    public FittedPredictor predictor() {
        // Locals, so that the predictor does not keep the sample alive.
        Fitted tables = fitted;
        Calibration errors = calibration;
        return new FittedPredictor(() -> tables, tables.bytes() + errors.bytes(), () -> errors);
    }
}
