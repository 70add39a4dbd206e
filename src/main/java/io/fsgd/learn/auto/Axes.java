package io.fsgd.learn.auto;

/** Chooses new knots for the inputs whose values have moved, or of which the sample now shows more. */
final class Axes {
    private Axes() {}

    /**
     * The axes to go on with; one that stays is the same object.
     *
     * @param grown whether to look at every input, and not only at those that have left their knots
     * @param all whether to take new knots however little they differ
     */
    static Axis[] review(Model model, boolean grown, boolean all) {
        Axis[] axes = model.fit.layout.axes.clone();
        // A timestamp's trend comes after its other parts, which depend on how long it is.
        for (int c = model.continuous.length - 1; c >= 0; c--) {
            int a = model.continuous[c];
            Input input = model.inputs.get(a);
            Range range = model.ranges[a];
            double covered = switch (input.kind()) {
                case TREND -> range.greatest - range.least;
                case DAY_OF_YEAR -> model.ranges[a + 1].greatest - model.ranges[a + 1].least;
                default -> 0;
            };
            boolean needed = all
                    || Range.maxTerms(input, covered) != axes[a].maxTerms()
                    || range.outgrown(model.fit, a, model.steps, model.sample.size);
            if (needed || (grown && range.mayBeRicher(axes[a]))) {
                Range.Proposal proposal = range.propose(input, model.sample.sorted(a), covered);
                if (needed || isRicher(proposal.axis().knots, axes[a].knots)) {
                    range.adopt(proposal, model.steps);
                    axes[a] = proposal.axis();
                }
            }
        }
        return axes;
    }

    private static boolean isRicher(Knots now, Knots before) {
        return now.count > 1.25 * before.count || now.span() > 1.05 * before.span();
    }
}
