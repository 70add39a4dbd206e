package io.fsgd.learn;

/** A saved state that is incomplete, or that does not fit its definition. The message is written for the user. */
public final class InvalidStateException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InvalidStateException(String message) {
        super(message);
    }
}
