package io.fsgd.learn.loss;

/** Half the squared error, whose minimiser is the mean. */
public record SquaredLoss() implements Loss {

    @Override
    public String name() {
        return "squared";
    }

    @Override
    public double value(double y, double eta) {
        return 0.5 * (eta - y) * (eta - y);
    }

    @Override
    public double gradient(double y, double eta) {
        return eta - y;
    }

    @Override
    public double curvature(double y, double eta) {
        return 1;
    }

    @Override
    public Measure measure() {
        return Measure.RMSE;
    }
}
