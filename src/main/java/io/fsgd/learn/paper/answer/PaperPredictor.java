package io.fsgd.learn.paper.answer;

import io.fsgd.learn.Component;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Spacing;
import io.fsgd.learn.basis.Points;
import io.fsgd.learn.interval.Calibration;
import io.fsgd.learn.interval.Intervals;
import io.fsgd.learn.paper.input.Effects;
import io.fsgd.learn.paper.input.Inputs;
import io.fsgd.learn.paper.series.Expansion;
import io.fsgd.learn.paper.series.Expansion.Group;
import io.fsgd.learn.paper.series.Series;
import io.fsgd.learn.term.Spread;
import io.fsgd.learn.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A paper learner as it stood after one batch. Its terms are the features, then a tensor model's products. */
public final class PaperPredictor implements Predictor {
    private final ModelSpec spec;
    private final int p;
    private final Expansion expansion;
    private final double[] coefficients;
    private final int[] axisFeatures;
    /** The slots of each term; none for a categorical feature. */
    private final int[][] slots;

    private final Term[] terms;
    private final List<String> names;
    private final double intercept;
    private final Calibration calibration;

    public PaperPredictor(ModelSpec spec, Inputs inputs, Series series, long steps, Calibration calibration) {
        this.calibration = calibration;
        this.spec = spec;
        p = spec.features().size();
        expansion = series.expansion();
        coefficients = series.coefficients.served.clone();
        axisFeatures = inputs.axisFeatures;
        double[] squaredErrors = series.squaredErrors(steps);
        List<Group> groups = expansion.groups();
        int axes = axisFeatures.length;
        terms = new Term[p + groups.size() - axes];
        slots = new int[terms.length][0];

        for (int f = 0; f < p; f++) {
            String name = spec.features().get(f).name();
            if (Inputs.categorical(spec.features().get(f))) {
                terms[f] = new LevelTerm(name, inputs.effects[f], inputs.totalWeight(), squaredErrors[0]);
            }
        }
        List<CurveTerm> curves = new ArrayList<>();
        for (int k = 0; k < axes; k++) {
            int[] own = groups.get(k).slots();
            curves.add(new CurveTerm(inputs, k, steps, pick(coefficients, own), pick(squaredErrors, own)));
            terms[axisFeatures[k]] = curves.get(k);
            slots[axisFeatures[k]] = own;
        }
        Set<String> taken = new LinkedHashSet<>();
        Arrays.stream(terms, 0, p).forEach(term -> taken.add(term.name()));
        double[] shares = inputs.sample.shares();
        for (int t = p; t < terms.length; t++) {
            Group group = groups.get(t - p + axes);
            List<CurveTerm> factors =
                    Arrays.stream(group.axes()).mapToObj(curves::get).toList();
            String name = Terms.claimName(factors.stream().map(Term::name).toList(), taken, spec.offset());
            double[] own = pick(coefficients, group.slots());
            terms[t] = new ProductTerm(name, group, factors, own, inputs.sample, shares, inputs.sample.standIn(t - p));
            slots[t] = group.slots();
        }

        List<String> all = new ArrayList<>(taken);
        if (spec.offset() != null) {
            all.add(spec.offset());
        }
        names = List.copyOf(all);
        double sum = coefficients[0];
        for (Term term : terms) {
            sum += term.mean();
        }
        intercept = sum;
    }

    @Override
    public List<String> terms() {
        return names;
    }

    @Override
    public double intercept() {
        return intercept;
    }

    @Override
    public Cursor open(Rows rows, @Nullable Double level) {
        return new RowCursor(rows, level == null ? null : calibration.at(level));
    }

    @Override
    public List<Component> components(@Nullable String name, int points) {
        return components(name, points, Spacing.EVEN);
    }

    @Override
    public List<Component> components(@Nullable String name, int points, Spacing spacing) {
        return Terms.ranked(
                Arrays.stream(terms)
                        .filter(term -> name == null || term.name().equals(name))
                        .map(term -> term.component(points, spacing))
                        .filter(Objects::nonNull),
                name);
    }

    @Override
    public long bytes() {
        return 500
                + calibration.bytes()
                + 16L * coefficients.length
                + Arrays.stream(terms).mapToLong(Term::bytes).sum();
    }

    /** The mean and the deviation of each product, in order. */
    public List<Spread> productSpreads() {
        return Arrays.stream(terms, p, terms.length)
                .map(term -> ((ProductTerm) term).spread)
                .toList();
    }

    /** The terms that it adds up. */
    public Formula formula() {
        List<Formula.Category> categories = new ArrayList<>();
        for (int f = 0; f < p; f++) {
            if (terms[f] instanceof LevelTerm levels) {
                categories.add(levels.formula(f));
            }
        }
        List<Formula.Sum> sums = new ArrayList<>();
        int axes = axisFeatures.length;
        for (Group group : expansion.groups()) {
            int g = sums.size();
            Term term = terms[g < axes ? axisFeatures[g] : p + g - axes];
            sums.add(new Formula.Sum(
                    Arrays.stream(group.axes())
                            .mapToObj(k -> ((CurveTerm) terms[axisFeatures[k]]).axis)
                            .toList(),
                    group.terms().clone(),
                    pick(coefficients, group.slots()),
                    term.mean(),
                    term instanceof CurveTerm curve ? curve.missing() : -term.mean()));
        }
        return new Formula(intercept, categories, sums);
    }

    private static double[] pick(double[] values, int[] slots) {
        return Arrays.stream(slots).mapToDouble(slot -> values[slot]).toArray();
    }

    private final class RowCursor implements Cursor {
        private final Rows rows;
        private final Calibration.@Nullable Level level;
        private final double[] cells = new double[p + Rows.EXTRA];
        private final Points points = new Points(axisFeatures.length);
        private final double[] places = new double[p];
        private final double[] basis = expansion.newRow();
        private final Prediction prediction = new Prediction(names.size());
        // For each feature, how many rows were outside its range, far from its data, and missing for the first time.
        private final long[] outside = new long[p];
        private final long[] unseen = new long[p];
        private final long[] missing = new long[p];

        RowCursor(Rows rows, Calibration.@Nullable Level level) {
            this.level = level;
            this.rows = rows;
        }

        @Override
        public Prediction predict(int row) {
            rows.read(row, cells, 0);
            for (int k = 0; k < axisFeatures.length; k++) {
                int f = axisFeatures[k];
                points.positions[k] = ((CurveTerm) terms[f]).axis.position(cells[f]);
                places[f] = Intervals.place(points.positions[k]);
            }
            points.prepare(axisFeatures.length);
            expansion.evaluate(points, 0, basis);
            double eta = intercept;
            for (int t = 0; t < terms.length; t++) {
                prediction.contributions[t] = contribution(t);
                eta += prediction.contributions[t];
            }
            if (spec.offset() != null) {
                prediction.contributions[terms.length] = cells[p + Rows.OFFSET];
            }
            eta += cells[p + Rows.OFFSET];
            prediction.value = spec.loss().response(eta);
            if (level != null) {
                level.enclose(prediction, places, eta);
            }
            return prediction;
        }

        private double contribution(int t) {
            if (terms[t] instanceof LevelTerm levels) {
                int slot = Double.isNaN(cells[t])
                        ? Effects.MISSING
                        : levels.slot(rows.levels(t).get((int) cells[t]));
                places[t] = Intervals.placeOfLevel(slot);
                unseen[t] += slot == Effects.OTHER ? 1 : 0;
                missing[t] += slot == Effects.MISSING && !levels.hasSeen(slot) ? 1 : 0;
                return levels.contribution(slot);
            }
            if (terms[t] instanceof CurveTerm curve) {
                if (Double.isNaN(cells[t])) {
                    missing[t] += curve.hasSeenMissing() ? 0 : 1;
                    return curve.missing();
                } else if (curve.isOutOfRange(cells[t])) {
                    outside[t]++;
                } else if (curve.isFarFromData(curve.axis.position(cells[t]))) {
                    unseen[t]++;
                }
            }
            double sum = 0;
            for (int slot : slots[t]) {
                sum += coefficients[slot] * basis[slot];
            }
            return sum - terms[t].mean();
        }

        @Override
        public List<String> warnings() {
            List<String> warnings = new ArrayList<>(level == null ? List.of() : level.warnings());
            for (int f = 0; f < p; f++) {
                if (terms[f] instanceof CurveTerm curve) {
                    if (outside[f] > 0) {
                        warnings.add(curve.axis.clampWarning(outside[f]));
                    }
                    if (unseen[f] > 0) {
                        warnings.add(Terms.warning(
                                names.get(f),
                                "lies beyond the range that was learned",
                                unseen[f],
                                "its curve is a guess there"));
                    }
                } else if (terms[f] instanceof LevelTerm levels && unseen[f] > 0) {
                    warnings.add(Terms.unseenLevelWarning(names.get(f), unseen[f], levels.hasSeen(Effects.OTHER)));
                }
                if (missing[f] > 0) {
                    warnings.add(Terms.missingWarning(names.get(f), missing[f]));
                }
            }
            return warnings;
        }
    }
}
