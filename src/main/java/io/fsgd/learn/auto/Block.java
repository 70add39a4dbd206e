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
        BAND_2(K.d("r2", 0.2), 0.5, false),
        BAND_3(K.d("r3", 0.15), 0.25, false),
        BAND_4(K.d("r3", 0.15), 0.125, false),
        BAND_5(K.d("r3", 0.15), 0.0625, false),
        MIDDLE(K.d("rm", 10), K.d("cl", 0.125), true),
        FINE(K.d("rf", 2), K.d("cl", 0.125), true),
        MISSING(1, 0.5, true),
        LEVELS(K.d("rc", 1), K.d("cc", 0.5), true),
        COARSE_PAIR(K.d("rp0", 1), K.d("cp", 0.2), true),
        MIDDLE_PAIR(K.d("rp", 0.3), K.d("cp", 0.2), true),
        FINE_PAIR(K.d("rp", 0.3), K.d("cp", 0.2), true);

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
