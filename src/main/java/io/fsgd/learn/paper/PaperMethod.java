package io.fsgd.learn.paper;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.Method;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.State;
import io.fsgd.learn.basis.Basis;
import io.fsgd.learn.paper.input.Axis;
import io.fsgd.learn.paper.series.Growth;
import io.fsgd.learn.schedule.Constants;
import io.fsgd.learn.schedule.LepskiSchedule;
import io.fsgd.learn.schedule.Schedule;
import io.fsgd.learn.schedule.SieveSchedule;
import java.util.Map;

/**
 * One of the paper's learners with its constants.
 *
 * @param basis for features that name none
 * @param tensor whether the basis is one of products, and not a sum of one curve per feature
 * @param stepCap whether a step is cut short where it would overshoot its own row
 */
record PaperMethod(Map<String, Object> settings, Schedule schedule, Basis basis, boolean tensor, boolean stepCap)
        implements Method {

    /** Constants are refused if the basis would reach its limit within this many rows. */
    private static final long HORIZON = 100_000_000;

    @Override
    public void check(ModelSpec spec) {
        if (!spec.interactions().none()) {
            throw new InvalidSpecException("'interactions' applies only to the auto learner. For interactions in the"
                    + " paper's learners, set learner.structure to tensor.");
        }
        if (spec.forgetting() != null) {
            throw new InvalidSpecException("'forgetting' applies only to the auto learner: the steps of " + type()
                    + " shrink for good, as the paper assumes a stream that does not drift.");
        }
        if (tensor && schedule instanceof LepskiSchedule) {
            throw new InvalidSpecException(
                    "learner.structure 'tensor' does not apply to lepski, whose rule is defined for additive models.");
        }
        int p = Math.max(1, spec.features().size());
        checkGrowth(p, schedule.s(), "The learner's constants");
        spec.features().forEach(feature -> checkFeature(feature, p));
        if (tensor
                && !spec.features().isEmpty()
                && spec.features().stream().allMatch(feature -> feature.type() == FeatureType.CATEGORICAL)) {
            throw new InvalidSpecException("learner.structure 'tensor' needs a numeric or cyclic feature.");
        }
    }

    @Override
    public Learner create(ModelSpec spec) {
        return new PaperLearner(this, spec);
    }

    @Override
    public Learner restore(ModelSpec spec, State state) {
        return new PaperLearner(this, spec, state);
    }

    private void checkFeature(Feature feature, int p) {
        String name = "Feature '" + feature.name() + "'";
        if (feature.type() == FeatureType.TIMESTAMP) {
            throw new InvalidSpecException(name + " is a timestamp, which only the auto learner expands. For " + type()
                    + ", list the features without it, or send its parts as numeric or cyclic features.");
        }
        if (feature.type() != FeatureType.NUMERIC && (feature.min() != null || feature.max() != null)) {
            throw new InvalidSpecException(
                    name + " is " + feature.type().label() + "; 'min' and 'max' apply only to numeric features.");
        }
        if (feature.type() == FeatureType.CATEGORICAL) {
            if (feature.s() != null || feature.basis() != null) {
                throw new InvalidSpecException(
                        name + " is categorical; 's' and 'basis' apply only to numeric and cyclic features.");
            }
            return;
        }
        Axis.of(feature, basis);
        Double s = feature.s();
        if (s != null) {
            if (schedule instanceof SieveSchedule) {
                throw new InvalidSpecException(name + " has its own 's', which does not apply to sieve: its basis grows"
                        + " by learner.growth, whatever the smoothness.");
            }
            Constants.requireSmoothness("The 's' of feature '" + feature.name() + "'", s);
            if (!tensor) {
                checkGrowth(p, s, "The learner's constants and the 's' of feature '" + feature.name() + "'");
            }
        }
    }

    private void checkGrowth(int p, double s, String culprit) {
        int limit = Growth.limit(p);
        if (schedule.terms(HORIZON, p, s) > limit) {
            throw new InvalidSpecException(culprit + " would grow the basis past its limit of " + limit + " terms"
                    + (tensor ? "" : " per feature") + " within " + HORIZON + " rows; give "
                    + (schedule instanceof SieveSchedule ? "a smaller 'growth'" : "a larger smoothness")
                    + " or a smaller 'b'.");
        }
    }

    private String type() {
        return String.valueOf(settings.get("type"));
    }
}
