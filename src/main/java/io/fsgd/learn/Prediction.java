package io.fsgd.learn;

/** The answer for one row. Mutable, so that a large batch allocates nothing per row. */
public final class Prediction {
    /** On the link scale, one per term, each centred over the data seen. */
    public final double[] contributions;

    /** On the response scale. */
    public double value;

    /** The ends of the interval, where one was asked for. */
    public double lower;

    public double upper;

    public Prediction(int terms) {
        contributions = new double[terms];
    }
}
