package io.fsgd.learn.auto.solve;

/** How much a solve does. */
public enum Effort {
    /** It only summarises the recent rows, at a fit that has settled. */
    SUMMARY(0, 0),
    /** It finds the coefficients. The variances, the knots and the pairs stay. */
    COEFFICIENTS(0, 0),
    /** A short review on the way through a large batch, which a later one in the same batch will replace. */
    DRAFT(2, 1),
    /** It also chooses the knots, the variances and the pairs. */
    REVIEW(20, 4);

    private final int varianceUpdates;
    private final int pairSearches;

    Effort(int varianceUpdates, int pairSearches) {
        this.varianceUpdates = varianceUpdates;
        this.pairSearches = pairSearches;
    }

    public int varianceUpdates() {
        return varianceUpdates;
    }

    public int pairSearches() {
        return pairSearches;
    }

    public boolean reviews() {
        return varianceUpdates > 0;
    }
}
