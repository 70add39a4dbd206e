package io.fsgd.learn.fitted;

import io.fsgd.learn.Prediction;
import io.fsgd.learn.interval.Calibration;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.loss.Loss;
import java.util.List;

/** Puts intervals of one coverage around the predictions of one batch. Not thread-safe. */
final class Enclosure {
    private final Loss loss;
    private final List<Curve> curves;
    private final Calibration.Level level;
    /** The standard deviations to either end of a normal interval with this coverage. */
    private final double deviations;

    private final double[] noisePlaces;

    Enclosure(Fitted fitted, Calibration calibration, double coverage) {
        loss = fitted.spec().loss();
        curves = fitted.first().curves();
        level = calibration.at(coverage);
        deviations = upperNormalQuantile((1 - coverage) / 2);
        noisePlaces = new double[curves.size()];
    }

    /**
     * Sets the ends of the interval around a prediction whose value is set.
     *
     * @param extraVariance what extrapolation adds on the link scale. It is independent of the noise, so the squares of
     *     the two half-widths add.
     */
    void enclose(Prediction prediction, double[] places, double eta, double extraVariance) {
        for (int c = 0; c < places.length; c++) {
            noisePlaces[c] = curves.get(c).scale().noisePlace(places[c] == Curve.UNSEEN ? Input.MISSING : places[c]);
        }
        level.enclose(prediction, noisePlaces, eta);
        if (extraVariance > 0) {
            double extra = deviations * Math.sqrt(extraVariance);
            // An end at exactly 0 was held there because the target is never negative.
            if (prediction.lower != 0) {
                double below = StrictMath.hypot(eta - loss.link(prediction.lower), extra);
                prediction.lower = Math.min(prediction.lower, loss.response(eta - below));
            }
            double above = StrictMath.hypot(loss.link(prediction.upper) - eta, extra);
            prediction.upper = Math.max(prediction.upper, loss.response(eta + above));
        }
    }

    List<String> warnings() {
        return level.warnings();
    }

    /** Abramowitz and Stegun, formula 26.2.23, whose error is below 0.00045 for a tail of up to one half. */
    private static double upperNormalQuantile(double tail) {
        double t = Math.sqrt(-2 * PortableMath.log(Math.max(tail, Double.MIN_NORMAL)));
        double correction =
                (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
        return Math.max(0, t - correction);
    }
}
