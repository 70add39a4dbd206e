package io.fsgd.learn.auto;

/**
 * Coefficients that share one prior variance, and so are shrunk together.
 *
 * @param term the number of an input, or of a pair counted after the inputs
 * @param parent the number of the next coarser block of the same term, or {@link #ROOT}
 */
record Block(int term, Role role, int at, int size, int parent) {
    static final int ROOT = -1;

    int end() {
        return at + size;
    }

    /** What a block's functions are. */
    enum Role {
        BAND_1(1, 1, false),
        BAND_2(0.2, 0.5, false),
        BAND_3(0.15, 0.25, false),
        BAND_4(0.15, 0.125, false),
        BAND_5(0.15, 0.0625, false),
        MIDDLE(10, 0.125, true),
        FINE(2, 0.125, true),
        MISSING(1, 0.5, true),
        LEVELS(1, 0.5, true),
        COARSE_PAIR(1, 0.2, true),
        MIDDLE_PAIR(0.3, 0.2, true),
        FINE_PAIR(0.3, 0.2, true);

        /** Its variance before any evidence, as a multiple of its parent's. */
        final double prior;
        /** Its share of the step. */
        final double speed;
        /** Whether each function is zero for most rows. */
        final boolean local;

        Role(double prior, double speed, boolean local) {
            this.prior = prior;
            this.speed = speed;
            this.local = local;
        }

        @SuppressWarnings("EnumOrdinal")
        int number() {
            return ordinal();
        }
    }
}
