package io.fsgd.api.http;

import java.util.List;

/** The sections of the contract, and the classes of a generated client. */
public final class Tags {
    public static final String MODELS = "Models";
    public static final String OBSERVATIONS = "Observations";
    public static final String PREDICTIONS = "Predictions";
    public static final String LABELS = "Labels";
    public static final String INSPECTION = "Inspection";
    public static final String SNAPSHOTS = "Snapshots";
    public static final String FEATURES = "Features";
    public static final String TRANSFER = "Transfer";
    public static final String FILES = "Files";
    public static final String CLEANUP = "Cleanup";

    /** The order in which the examples work. */
    public static final List<String> ORDER = List.of(
            MODELS, OBSERVATIONS, PREDICTIONS, LABELS, INSPECTION, SNAPSHOTS, FEATURES, TRANSFER, FILES, CLEANUP);

    private Tags() {}
}
