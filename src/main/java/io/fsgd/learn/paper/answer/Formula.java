package io.fsgd.learn.paper.answer;

import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.paper.input.Axis;
import java.util.List;

/**
 * What a {@link PaperPredictor} adds up on the link scale, apart from the offset, for those who work it out elsewhere.
 * Its arrays are the caller's own.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Formula(double intercept, List<Category> categories, List<Sum> sums) {

    /**
     * The term of a categorical feature.
     *
     * @param effects by slot, as {@link Input} numbers them
     */
    public record Category(Input input, List<String> levels, double[] effects) {}

    /**
     * A curve, or a product of several features: the sum of each coefficient times one basis function of each axis,
     * minus the mean.
     *
     * @param terms for each coefficient in turn, the basis term of each axis
     * @param whenMissing the term's whole value if any of its features is missing
     */
    public record Sum(List<Axis> axes, int[] terms, double[] coefficients, double mean, double whenMissing) {}
}
