package io.fsgd.learn;

import java.util.Locale;

/** How the values of a feature are read and what shape its curve takes. */
public enum FeatureType {
    NUMERIC,
    CATEGORICAL,
    /** A number that wraps around after a period, such as an hour or a compass bearing. */
    CYCLIC,
    /** Seconds from 1970-01-01T00:00 on the wall clock of the place where the row was observed. */
    TIMESTAMP;

    /** The name in definitions and messages. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
