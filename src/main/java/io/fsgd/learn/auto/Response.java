package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.loss.GammaLoss;
import io.fsgd.learn.loss.HuberLoss;
import io.fsgd.learn.loss.LogisticLoss;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.PoissonLoss;
import io.fsgd.learn.loss.QuantileLoss;

/**
 * Replaces the loss of one row by a parabola, and keeps track of how noisy the rows are.
 *
 * <p>The parabola has the loss's own slope. Its curvature is the expected one, so that losses which are straight
 * almost everywhere have one too, and is raised where a full Newton step would leap.
 */
final class Response {
    /** The longest Newton step of one row under a log or logit link. */
    private static final double MAX_LEAP = 8;
    /** A target beyond the fence counts as this many standard deviations from its prediction. */
    private static final double FENCED_DEVIATIONS = 4;
    /** Huber's 1.345 standard deviations, in mean absolute errors of normal noise. */
    private static final double HUBER_ERRORS = 1.69;
    /** Under a log link, {@code e} to this power is {@link Target#LIMIT}. */
    private static final double MAX_EXPONENT = 230;

    private static final double MIN_CURVATURE = 1e-110;

    private enum Shape {
        SQUARE,
        ODDS,
        COUNT,
        RATIO,
        HUBER,
        PINBALL
    }

    private final Loss loss;
    private final Shape shape;
    private final double delta;

    Target target = Target.UNKNOWN;
    /** The mean of {@code slope² / curvature}: the variance of the noise, for squared loss. */
    private double dispersion = 1;
    /** The mean absolute error, which only the losses that are straight somewhere need. */
    private double scale = 1;
    /** The share of rows whose error is small by that scale. */
    private double nearShare = 0.5;

    // What at() found for the last row.
    double slope;
    double curvature;
    boolean fenced;
    private double error;

    Response(Loss loss) {
        this.loss = loss;
        if (loss instanceof LogisticLoss || loss instanceof PoissonLoss || loss instanceof GammaLoss) {
            shape = loss instanceof LogisticLoss ? Shape.ODDS : loss instanceof GammaLoss ? Shape.RATIO : Shape.COUNT;
        } else {
            shape = loss instanceof HuberLoss
                    ? Shape.HUBER
                    : loss instanceof QuantileLoss ? Shape.PINBALL : Shape.SQUARE;
        }
        delta = loss instanceof HuberLoss huber && huber.delta() != null ? huber.threshold() : Double.NaN;
    }

    void restore(State state) {
        target = Target.restore(state.child("target"));
        dispersion = state.number("dispersion", 0, Fit.LIMIT);
        scale = state.number("scale", Double.MIN_NORMAL, Fit.LIMIT);
        nearShare = state.number("nearShare", 0, 1);
    }

    /** Forgets the noise, and takes the target's whole spread for it. */
    void reset() {
        scale = Math.sqrt(target.spread()) / 2;
        nearShare = 0.3;
        dispersion = priorDispersion();
    }

    /** The dispersion to expect before any row is fitted. */
    double priorDispersion() {
        return switch (shape) {
            case SQUARE, HUBER -> target.spread() / 2;
            case PINBALL -> Math.sqrt(target.spread()) / 4;
            default -> 1;
        };
    }

    /** What of a row is held against the target's fence. */
    double fenceable(double y, double offset) {
        return linked() ? y : y - offset;
    }

    boolean isSquare() {
        return shape == Shape.SQUARE;
    }

    /** Finds the slope, downhill, and the curvature at a prediction that has the offset in it. */
    void at(double y, double eta, double offset) {
        error = y - eta;
        fenced = target.fence().excludes(fenceable(y, offset));
        switch (shape) {
            case SQUARE -> {
                slope = error;
                curvature = 1;
            }
            case HUBER -> {
                slope = Math.max(-threshold(), Math.min(error, threshold()));
                curvature = Math.max(nearShare, Math.min(0.05, threshold() / scale));
            }
            case PINBALL -> {
                slope = -loss.gradient(y, eta);
                curvature = Math.max(nearShare, 0.01) / (2 * threshold());
            }
            default -> {
                double mean = loss.response(Math.max(-MAX_EXPONENT, Math.min(eta, MAX_EXPONENT)));
                slope = shape == Shape.RATIO ? Math.min(y / mean, Target.LIMIT) - 1 : y - mean;
                curvature = shape == Shape.RATIO ? 1 : shape == Shape.COUNT ? mean : mean * (1 - mean);
            }
        }
        if (fenced && !straight()) {
            double most = FENCED_DEVIATIONS * Math.sqrt(dispersion() * curvature);
            slope = Math.max(-most, Math.min(slope, most));
        }
        if (linked()) {
            curvature = Math.max(Math.max(curvature, Math.abs(slope) / MAX_LEAP), MIN_CURVATURE);
        }
    }

    /**
     * The same for a row that stands for many earlier ones, whose pull is back to what was predicted for it then.
     *
     * @param trust how much its own target counts, from 0 to 1
     */
    void recall(double y, double then, double eta, double offset, double trust) {
        at(y, then, offset);
        double own = trust * slope;
        if (linked()) {
            at(loss.response(Math.max(-MAX_EXPONENT, Math.min(then, MAX_EXPONENT))), eta, offset);
            slope += own;
        } else {
            slope = own - curvature * (eta - then);
        }
    }

    /** The last row's part in the dispersion. */
    double surprise() {
        return slope / curvature * slope;
    }

    /** Moves the dispersion and the scale this share of the way to the last row's. */
    void follow(double share) {
        double most = share < 1 ? share : 1;
        dispersion += most * (surprise() - dispersion);
        followScale(most);
    }

    /** Moves the scale this share of the way to the last row's error. */
    void followScale(double share) {
        if (straight()) {
            double size = Math.abs(error);
            nearShare += share * ((size < threshold() ? 1 : 0) - nearShare);
            scale += share * (Math.min(size, 4 * scale) - scale);
            scale = Math.max(scale, 1e-6 * Math.sqrt(target.spread()));
        }
    }

    double dispersion() {
        return switch (shape) {
            case ODDS -> 1;
            case PINBALL -> Math.max(dispersion, 1e-6 * scale);
            default -> Math.max(dispersion, 1e-12 * target.spread());
        };
    }

    void setDispersion(double value) {
        dispersion = value;
    }

    /** Whether the link is a logarithm or a logit. */
    boolean linked() {
        return shape == Shape.ODDS || shape == Shape.COUNT || shape == Shape.RATIO;
    }

    State state() {
        return new State()
                .put("dispersion", dispersion)
                .put("scale", scale)
                .put("nearShare", nearShare)
                .put("target", target.state());
    }

    private boolean straight() {
        return shape == Shape.HUBER || shape == Shape.PINBALL;
    }

    /** The error below which a row is near its prediction. */
    private double threshold() {
        return shape == Shape.PINBALL ? scale / 4 : Double.isNaN(delta) ? HUBER_ERRORS * scale : delta;
    }
}
