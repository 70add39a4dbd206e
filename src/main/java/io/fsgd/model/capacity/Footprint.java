package io.fsgd.model.capacity;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Interactions;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Timing;

/**
 * Estimates the heap that a solve of the {@code auto} learner takes, from the shape of its model. The constants are
 * rounded up from the peaks of live memory that the benchmark {@code LearningMemory} measures.
 *
 * @param outputs the number of classes, or 1 if the loss has no more than two
 * @param levels of all categorical features together
 */
public record Footprint(ModelSpec spec, int outputs, long levels) {
    // Each of these four is needed once for each output.
    private static final long CURVE_BYTES = 80_000;
    private static final long LEVEL_BYTES = 130;
    private static final long PAIR_CELL_BYTES = 230;
    private static final long SEARCH_BYTES = 1_500_000;

    private static final long LEVEL_NAME_BYTES = 150;

    /** The states of a series, as they are and as they were last saved. Each level is taken for one series. */
    private static final long SERIES_BYTES = 4_000;

    private static final long MOST_SERIES_BYTES = 200_000_000;
    private static final int CURVES_OF_A_TIMESTAMP = 5;
    private static final int CURVES_OF_THE_CALENDAR = 5;
    private static final int NODES_OF_A_NUMBER = 100;
    private static final int MOST_NODES_OF_A_CATEGORY = 256;

    /** A search adds no more pairs once they have about this many cells, for all outputs together. */
    private static final long MOST_SEARCHED_CELLS = 1 << 20;

    /** A solve holds about ten numbers for each cell of its rows, and no more cells than this unless {@code keepRows} asks for them. */
    private static final long MOST_ROW_CELLS = 1 << 21;

    private static final long ROW_CELL_BYTES = 80;

    /** The model that a batch would make if it were the first. */
    public static Footprint of(ModelSpec spec, Rows batch) {
        long levels = 0;
        for (int feature = 0; feature < spec.features().size(); feature++) {
            levels += batch.levels(feature).size();
        }
        return new Footprint(spec, Math.max(1, batch.classes().size()), levels);
    }

    /** What the model takes, apart from the rows that it would keep by default. */
    public long modelBytes() {
        return curveBytes() + levelBytes() + pairBytes() + extraRowBytes();
    }

    /** What the model takes with its rows, once it has learned this many. */
    public long bytes(long rows) {
        long cells = Math.min(rows, MOST_ROW_CELLS) * (curves() + Rows.EXTRA + 2L * outputs);
        return modelBytes() + Math.min(cells, MOST_ROW_CELLS) * ROW_CELL_BYTES;
    }

    /** The largest part of the model and the way to shrink it, as a sentence. */
    String largestPart() {
        String classes = outputs > 1 ? " for each of " + outputs + " classes" : "";
        String fewer = outputs > 1 ? ", or join rare classes." : ".";
        if (2 * extraRowBytes() > modelBytes()) {
            return "Most of that is the " + spec.keepRows() + " rows that it would keep. Give a lower 'keepRows'.";
        }
        if (levelBytes() >= Math.max(curveBytes(), pairBytes())) {
            return "Most of that is the " + levels + " levels of its categorical features" + classes
                    + ". Leave out identifiers or join rare levels" + fewer;
        }
        return pairBytes() >= curveBytes()
                ? "Most of that is the pairs among its " + spec.features().size() + " features" + classes
                        + ". List a few pairs in 'interactions' or none" + fewer
                : "Most of that is the curves of its " + spec.features().size() + " features" + classes
                        + ". Use fewer features" + fewer;
    }

    private long curves() {
        return spec.features().stream()
                        .mapToLong(feature -> feature.type() == FeatureType.TIMESTAMP ? CURVES_OF_A_TIMESTAMP : 1)
                        .sum()
                + (spec.timing() == null ? 0 : CURVES_OF_THE_CALENDAR);
    }

    private long extraRowBytes() {
        Integer rows = spec.keepRows();
        return rows == null
                ? 0
                : Math.max(0, rows * (curves() + Rows.EXTRA + 2L * outputs) - MOST_ROW_CELLS) * ROW_CELL_BYTES;
    }

    private long curveBytes() {
        long categorical =
                spec.features().stream().filter(Footprint::isCategorical).count();
        // A category's own table is counted with its levels.
        return ((curves() - categorical) * CURVE_BYTES + categorical * CURVE_BYTES / 8) * outputs;
    }

    private long levelBytes() {
        Timing timing = spec.timing();
        long ofSeries =
                timing == null || timing.series().isEmpty() ? 0 : Math.min(levels * SERIES_BYTES, MOST_SERIES_BYTES);
        return levels * (LEVEL_NAME_BYTES + LEVEL_BYTES * outputs) + ofSeries;
    }

    private long pairBytes() {
        long cells = 0;
        for (Interactions.Pair pair : spec.interactions().pairs()) {
            cells += nodes(pair.first()) * nodes(pair.second()) * outputs;
        }
        if (!spec.interactions().search()) {
            return cells * PAIR_CELL_BYTES;
        }
        // A search is taken to find a pair for each curve.
        cells += Math.min(MOST_SEARCHED_CELLS, (curves() - 1) * NODES_OF_A_NUMBER * NODES_OF_A_NUMBER * outputs);
        return cells * PAIR_CELL_BYTES + SEARCH_BYTES * outputs;
    }

    private long nodes(String term) {
        boolean categorical =
                spec.features().stream().anyMatch(feature -> feature.name().equals(term) && isCategorical(feature));
        return categorical ? Math.min(levels, MOST_NODES_OF_A_CATEGORY) : NODES_OF_A_NUMBER;
    }

    private static boolean isCategorical(Feature feature) {
        return feature.type() == FeatureType.CATEGORICAL;
    }
}
