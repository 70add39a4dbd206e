package io.fsgd.learn;

import org.jspecify.annotations.Nullable;

/**
 * One input column of a model.
 *
 * @param period the length of one turn of a cyclic feature
 * @param min the value that the paper's learners map to 0
 * @param max the value that the paper's learners map to 1
 * @param s a smoothness that overrides the learner's for this feature
 * @param basis a basis that overrides the learner's for this feature
 */
public record Feature(
        String name,
        FeatureType type,
        @Nullable Double period,
        @Nullable Double min,
        @Nullable Double max,
        @Nullable Double s,
        @Nullable String basis) {

    public Feature {
        if (type == FeatureType.CYCLIC && (period == null || !(period > 0) || period.isInfinite())) {
            throw new InvalidSpecException("Cyclic feature '" + name + "' needs a positive 'period', such as 24.");
        }
        if (type != FeatureType.CYCLIC && period != null) {
            throw new InvalidSpecException(
                    "Feature '" + name + "' is " + type.label() + "; 'period' applies only to cyclic features.");
        }
    }

    public static Feature of(String name, FeatureType type) {
        return new Feature(name, type, null, null, null, null, null);
    }

    public static Feature cyclic(String name, double period) {
        return new Feature(name, FeatureType.CYCLIC, period, null, null, null, null);
    }
}
