package io.fsgd.learn.loss;

import io.fsgd.learn.kernel.PortableMath;
import org.jspecify.annotations.Nullable;

/** The log loss of a class that is 0 or 1, with the logit link: {@code log(1 + e^eta) - y * eta}. */
public record LogisticLoss() implements Loss {
    /** The gap between 1 and the double below it. */
    private static final double EDGE = 0x1p-53;

    @Override
    public String name() {
        return "logistic";
    }

    @Override
    public double value(double y, double eta) {
        return (Math.max(eta, 0) - y * eta) + PortableMath.log1p(PortableMath.exp(-Math.abs(eta)));
    }

    @Override
    public double gradient(double y, double eta) {
        return response(eta) - y;
    }

    @Override
    public double curvature(double y, double eta) {
        double odds = PortableMath.exp(-Math.abs(eta));
        return odds / ((1 + odds) * (1 + odds));
    }

    @Override
    public double response(double eta) {
        return 1 / (1 + PortableMath.exp(-eta));
    }

    @Override
    public double link(double response) {
        double probability = Math.min(Math.max(response, EDGE), 1 - EDGE);
        return PortableMath.log(probability / (1 - probability));
    }

    @Override
    public @Nullable String expected(double y) {
        return y == 0 || y == 1 ? null : "0 or 1";
    }
}
