package io.fsgd.api;

import java.util.List;

/** The sections of the contract, and the classes of a generated client. */
final class Tags {
    static final String MODELS = "Models";
    static final String OBSERVATIONS = "Observations";
    static final String PREDICTIONS = "Predictions";
    static final String LABELS = "Labels";
    static final String INSPECTION = "Inspection";
    static final String SNAPSHOTS = "Snapshots";
    static final String TRANSFER = "Transfer";
    static final String FILES = "Files";
    static final String CLEANUP = "Cleanup";

    /** The order in which the examples work. */
    static final List<String> ORDER =
            List.of(MODELS, OBSERVATIONS, PREDICTIONS, LABELS, INSPECTION, SNAPSHOTS, TRANSFER, FILES, CLEANUP);

    private Tags() {}
}
