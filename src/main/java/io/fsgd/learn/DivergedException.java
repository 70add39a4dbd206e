package io.fsgd.learn;

/** A batch that would make the state non-finite. The learner that threw it must be discarded. */
public final class DivergedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public DivergedException(String message) {
        super(message);
    }
}
