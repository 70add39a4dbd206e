package io.fsgd.learn;

import io.fsgd.learn.loss.MultinomialLoss;

/**
 * The answer for one row. Mutable, so that a large batch allocates nothing per row.
 *
 * <p>With several classes, {@link #contributions} and {@link #value} are those of the most probable class.
 */
public final class Prediction {
    /** On the link scale, one per term, each centred over the data seen. */
    public final double[] contributions;

    /** On the response scale. */
    public double value;

    /** The ends of the interval, where one was asked for. */
    public double lower;

    public double upper;

    /** One for each of {@link Predictor#classes}; they add up to 1. */
    public final double[] probabilities;

    /** For each class, what {@link #contributions} holds for one. */
    public final double[][] classContributions;

    /** The index of the most probable class. */
    public int label;

    public Prediction(int terms) {
        this(terms, 0);
    }

    public Prediction(int terms, int classes) {
        contributions = new double[terms];
        probabilities = new double[classes];
        classContributions = new double[classes][terms];
    }

    /** Works out everything else from {@link #classContributions} and one intercept for each class. */
    public void chooseClass(double[] intercepts) {
        label = 0;
        for (int k = 0; k < probabilities.length; k++) {
            double sum = intercepts[k];
            for (double contribution : classContributions[k]) {
                sum += contribution;
            }
            probabilities[k] = sum;
            label = sum > probabilities[label] ? k : label;
        }
        MultinomialLoss.softmax(probabilities, probabilities.length);
        value = probabilities[label];
        System.arraycopy(classContributions[label], 0, contributions, 0, contributions.length);
    }
}
