package io.fsgd.model;

/** A request that was refused and changed nothing. The message is written for the user. */
public final class ModelException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Why a request was refused. */
    public enum Kind {
        MALFORMED,
        NOT_FOUND,
        CONFLICT,
        TOO_LARGE,
        INVALID,
        /** The same request may succeed in a moment. */
        BUSY,
        /** What is stored for this one model cannot be read. */
        CORRUPT
    }

    private final Kind kind;

    public ModelException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }

    public static ModelException bodyTooLarge(LimitSettings limits) {
        return new ModelException(
                Kind.TOO_LARGE,
                "The body is larger than " + limits.bodySize().toBytes()
                        + " bytes (fsgd.limits.body-size). Send it as several batches.");
    }

    public static ModelException invalid(String message) {
        return new ModelException(Kind.INVALID, message);
    }

    public static ModelException noSuchModel(String name) {
        return new ModelException(
                Kind.NOT_FOUND, "There is no model named " + Names.quote(name) + ". GET /api/v1/models lists them.");
    }

    public static ModelException untrained(String name) {
        return new ModelException(
                Kind.CONFLICT,
                "Model '" + name + "' has no observations yet. POST some to /api/v1/models/" + name + "/observations.");
    }
}
