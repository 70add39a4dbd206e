package io.fsgd.learn.paper.input;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Rows;
import io.fsgd.learn.State;
import io.fsgd.learn.basis.Basis;
import io.fsgd.learn.basis.Points;
import io.fsgd.learn.feature.Levels;
import io.fsgd.learn.interval.Intervals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the cells of a row into positions on the axes and slots of effects, and remembers what it has seen.
 *
 * <p>A level's basis function is its indicator over the root of its share of the rows so far, centred. That makes the
 * levels orthonormal as the paper asks, and lets a rare level learn as much per row of its own as a common one. A
 * missing value has such a function too.
 */
public final class Inputs {
    /** Few enough that a block stays in the processor's first cache. */
    private static final int BLOCK_CELLS = 900;

    public final List<Feature> features;
    public final Axis[] axes;
    /** The feature of each axis. */
    public final int[] axisFeatures;

    public final Histogram[] histograms;
    /** Null for an axis whose range was not estimated. */
    public final @Nullable Overhang[] overhangs;

    public final Effects[] effects;
    public final RowSample sample;
    /** The block's positions. */
    public final Points points;

    private final int[] categoricals;
    private final double[] places;
    private double totalWeight;

    // The block of rows in hand.
    private final int width;
    private final double[] cells;
    private final double[] weights;
    private boolean anyMissing;

    // The effects that the last row has: whose, in which slot, and one over that slot's share.
    private final Coefficients[] hit;
    private final int[] hitSlots;
    private final double[] hitGains;
    private int hits;

    // For the batch in hand: each level's slot (MISSING until it is looked up), and the rows to warn about.
    private final int[][] slots;
    private final long[] strays;

    /**
     * Starts with no rows seen.
     *
     * @param basis for features that name none
     * @param scaling null unless ranges are estimated
     */
    public Inputs(List<Feature> features, Basis basis, boolean averaged, boolean tensor, @Nullable Scaling scaling) {
        int p = features.size();
        this.features = features;
        axisFeatures =
                IntStream.range(0, p).filter(f -> !categorical(features.get(f))).toArray();
        categoricals =
                IntStream.range(0, p).filter(f -> categorical(features.get(f))).toArray();
        axes = Arrays.stream(axisFeatures)
                .mapToObj(f -> Axis.of(features.get(f), f, basis, scaling))
                .toArray(Axis[]::new);
        overhangs = new Overhang[axes.length];
        for (int k = 0; k < axes.length; k++) {
            Feature feature = features.get(axisFeatures[k]);
            boolean estimated = scaling != null && feature.min() == null && feature.max() == null;
            overhangs[k] = estimated && !axes[k].cyclic() ? new Overhang(axes[k]) : null;
        }
        histograms = Arrays.stream(axes).map(axis -> new Histogram()).toArray(Histogram[]::new);
        effects = features.stream()
                .map(feature -> new Effects(categorical(feature), averaged))
                .toArray(Effects[]::new);
        sample = new RowSample(tensor ? axes.length : 0);
        places = new double[p];
        width = p + Rows.EXTRA;
        weights = new double[Math.max(1, BLOCK_CELLS / width)];
        cells = new double[weights.length * width];
        points = new Points(weights.length * axes.length);
        hit = new Coefficients[p];
        hitSlots = new int[p];
        hitGains = new double[p];
        slots = new int[p][0];
        strays = new long[p];
    }

    public static boolean categorical(Feature feature) {
        return feature.type() == FeatureType.CATEGORICAL;
    }

    public double totalWeight() {
        return totalWeight;
    }

    public void open(Rows rows) {
        Arrays.fill(strays, 0);
        for (int f : categoricals) {
            slots[f] = new int[rows.levels(f).size()];
        }
    }

    /** Reads the block of rows that starts at {@code from}, notes where they lie, and returns their number. */
    public int read(Rows rows, int from, int to) {
        int count = Math.min(weights.length, to - from);
        for (int row = 0; row < count; row++) {
            rows.read(from + row, cells, row * width);
            weights[row] = Weights.bounded(extra(row, Rows.WEIGHT));
        }
        anyMissing = false;
        for (int k = 0; k < axes.length; k++) {
            locate(k, count);
        }
        points.prepare(count * axes.length);
        return count;
    }

    /** One of the {@link Rows#EXTRA} cells of a row of the block. */
    public double extra(int row, int cell) {
        return cells[(row + 1) * width - Rows.EXTRA + cell];
    }

    /** The weight of a row of the block, as it counts. */
    public double weight(int row) {
        return weights[row];
    }

    /** Takes in a row of the block, which is the {@code i}-th of all that have weight. */
    public void accept(long i, Rows rows, int row) {
        double weight = weights[row];
        totalWeight += weight;
        hits = 0;
        for (int k = 0; anyMissing && k < axes.length; k++) {
            if (Double.isNaN(cells[row * width + axisFeatures[k]])) {
                hit(axisFeatures[k], Effects.MISSING, weight);
            }
        }
        for (int f : categoricals) {
            double level = cells[row * width + f];
            hit(f, Double.isNaN(level) ? Effects.MISSING : slot(rows, f, (int) level), weight);
        }
        sample.offer(i, points.positions, row * axes.length, weight);
    }

    /** Describes the row last accepted to {@link Intervals}, in an array that the next call overwrites. */
    public double[] places(int row) {
        for (int k = 0; k < axes.length; k++) {
            places[axisFeatures[k]] = Intervals.place(points.positions[row * axes.length + k]);
        }
        for (int c = 0; c < categoricals.length; c++) {
            places[categoricals[c]] = Intervals.placeOfLevel(hitSlots[hits - categoricals.length + c]);
        }
        return places;
    }

    /** Ends a batch, after which {@code steps} rows have been learned, and says what was odd in it. */
    public List<String> close(long steps) {
        List<String> warnings = new ArrayList<>();
        for (int k = 0; k < axes.length; k++) {
            long outside = strays[axisFeatures[k]];
            Overhang overhang = overhangs[k];
            if (outside > 0 && overhang == null) {
                warnings.add(axes[k].clampWarning(outside));
            } else if (outside > 0 && overhang != null && !overhang.isThin(steps)) {
                warnings.add(axes[k].clampWarning(outside) + " The range came from the first rows, which were unlike"
                        + " these. The paper's learners need rows in random order; the auto learner does not.");
            }
        }
        for (int f : categoricals) {
            slots[f] = new int[0];
            if (strays[f] > 0) {
                warnings.add(Levels.overflow(features.get(f).name(), strays[f]));
            }
        }
        return warnings;
    }

    /** The sum of the last row's effects, as served or as last stepped. */
    public double effect(boolean served) {
        double sum = 0;
        for (int h = 0; h < hits; h++) {
            sum += (served ? hit[h].served : hit[h].iterate)[hitSlots[h]];
        }
        return sum;
    }

    /** The sum of the squares of the effects' basis functions at the last row. */
    public double energy() {
        double sum = -categoricals.length;
        for (int h = 0; h < hits; h++) {
            sum += hitGains[h];
        }
        return sum;
    }

    /** Steps the last row's effects, and returns what their centring adds to the intercept. */
    public double step(double scale) {
        for (int h = 0; h < hits; h++) {
            hit[h].iterate[hitSlots[h]] += scale * hitGains[h];
        }
        return -scale * categoricals.length;
    }

    /** Adds the weight and the sample to a learner's state, and returns the start of each feature's. */
    public List<State> save(State state) {
        sample.save(state.put("weight", totalWeight));
        List<State> saved = new ArrayList<>();
        for (int f = 0; f < effects.length; f++) {
            saved.add(new State().put("name", features.get(f).name()));
            effects[f].save(saved.get(f));
        }
        for (int k = 0; k < axes.length; k++) {
            saved.get(axisFeatures[k]).put("histogram", histograms[k].state());
            Overhang overhang = overhangs[k];
            if (overhang != null) {
                saved.get(axisFeatures[k]).put("overhang", overhang.state());
            }
        }
        return saved;
    }

    public void restore(State state, List<State> saved, long steps) {
        totalWeight = Weights.total(state, "weight", steps);
        sample.restore(state, steps, totalWeight);
        for (int f = 0; f < effects.length; f++) {
            String name = features.get(f).name();
            State.require(saved.get(f).text("name").equals(name), "features", "lacks '" + name + "' in its place");
            effects[f].restore(saved.get(f), totalWeight);
        }
        for (int k = 0; k < axes.length; k++) {
            histograms[k] = Histogram.restore(saved.get(axisFeatures[k]).child("histogram"), totalWeight);
            Overhang overhang = overhangs[k];
            if (overhang != null) {
                overhang.restore(saved.get(axisFeatures[k]).child("overhang"));
            }
        }
    }

    private void locate(int k, int count) {
        Axis axis = axes[k];
        int f = axisFeatures[k];
        double[] positions = points.positions;
        for (int row = 0, in = f, out = k; row < count; row++, in += width, out += axes.length) {
            double x = cells[in];
            if (axis.spans(x)) {
                positions[out] = axis.fraction(x);
            } else {
                positions[out] = axis.position(x);
                anyMissing |= Double.isNaN(x);
                if (axis.excludes(x) && weights[row] > 0) {
                    noteStray(k, x);
                }
            }
        }
        histograms[k].add(positions, k, axes.length, weights, count);
    }

    private void noteStray(int k, double x) {
        strays[axisFeatures[k]]++;
        Overhang overhang = overhangs[k];
        if (overhang != null) {
            overhang.add(x);
        }
    }

    private int slot(Rows rows, int f, int level) {
        if (slots[f][level] == Effects.MISSING) {
            slots[f][level] = effects[f].slot(rows.levels(f).get(level));
        }
        if (slots[f][level] == Effects.OTHER) {
            strays[f]++;
        }
        return slots[f][level];
    }

    private void hit(int f, int slot, double weight) {
        hit[hits] = effects[f].coefficients;
        hitSlots[hits] = slot;
        hitGains[hits++] = totalWeight / effects[f].count(slot, weight);
    }
}
