package io.fsgd.learn;

/** A definition or a request that a learner cannot follow. The message is written for the user. */
public final class InvalidSpecException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InvalidSpecException(String message) {
        super(message);
    }
}
