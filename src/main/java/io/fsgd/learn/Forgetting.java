package io.fsgd.learn;

import org.jspecify.annotations.Nullable;

/**
 * How a model follows a stream that drifts.
 *
 * @param horizon how many rows ahead predictions are used; the rate of forgetting is chosen for that distance
 * @param halfLife a fixed number of rows after which a row counts half, in place of that choice
 */
public record Forgetting(int horizon, @Nullable Double halfLife) {
    public static final int MAX_HORIZON = 1_000_000;

    public Forgetting {
        if (horizon < 1 || horizon > MAX_HORIZON) {
            throw new InvalidSpecException(
                    "forgetting.horizon is " + horizon + "; give a number of rows from 1 to " + MAX_HORIZON + ".");
        }
        if (halfLife != null && !(halfLife >= 1 && halfLife <= 1e12)) {
            throw new InvalidSpecException(
                    "forgetting.halfLife is " + halfLife + "; give a number of rows from 1 to 1e12.");
        }
    }
}
