package io.fsgd.model.ratings;

import io.fsgd.learn.feature.Levels;
import io.fsgd.learn.fitted.Curve;
import io.fsgd.learn.fitted.Grid;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.Knots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The lines of a rating table along one input: its levels, its bands, or the points between which its curve is straight. */
final class Lines {
    static final String MISSING = "(missing)";

    /**
     * One line.
     *
     * @param cells what names it, under the {@link #headings}: texts, numbers, or null for an empty cell
     * @param place where the curve and its pairs have their values for it
     */
    record Line(List<@Nullable Object> cells, double place) {}

    private final Curve curve;
    private final List<Double> breaks;
    private final List<Line> lines = new ArrayList<>();
    /** For an input with levels, the line of each slot. */
    private int[] lineOfSlot = {};
    /** For a number, the least value of each line but the first. */
    private double[] cuts = {};

    /**
     * The lines of a curve, or of one side of a pair.
     *
     * @param grid that of the pair's side, which has fewer points and levels than the curve; null for the curve itself
     */
    Lines(Curve curve, @Nullable Grid grid) {
        this.curve = curve;
        this.breaks = curve.input().shaping().breaks();
        if (curve.input().hasLevels()) {
            addLevels(slot -> grid == null || grid.low(slot) != grid.low(Input.OTHER));
        } else if (breaks.isEmpty()) {
            addPoints(slot -> grid == null || slot == 1 || grid.low(slot) != grid.low(slot - 1));
        } else {
            addBands();
        }
        lines.add(
                new Line(breaks.isEmpty() ? List.of(MISSING) : Arrays.asList(MISSING, null), curve.place(Double.NaN)));
    }

    List<String> headings() {
        String name = curve.input().name();
        return breaks.isEmpty() ? List.of(name) : List.of(name + " from", name + " below");
    }

    /** Whether a value between two lines has an effect between theirs. */
    boolean interpolates() {
        return breaks.isEmpty() && !curve.input().hasLevels();
    }

    List<Line> all() {
        return lines;
    }

    /** The number of the line under which a kept row with this value is counted. */
    int of(double value) {
        if (curve.input().hasLevels()) {
            return lineOfSlot[(int) value];
        }
        if (Double.isNaN(value)) {
            return lines.size() - 1;
        }
        int at = Arrays.binarySearch(cuts, value + 0.0);
        return at >= 0 ? at + 1 : -at - 1;
    }

    private void addLevels(IntPredicate hasOwnLine) {
        List<Integer> slots =
                new ArrayList<>(IntStream.range(Input.FIRST_LEVEL, curve.scale().slots())
                        .filter(hasOwnLine)
                        .boxed()
                        .toList());
        if (curve.input().gathersLevels()) {
            slots.sort(Comparator.comparing(this::level, Levels.ORDER));
        }
        lineOfSlot = new int[curve.scale().slots()];
        Arrays.fill(lineOfSlot, slots.size());
        for (int slot : slots) {
            lineOfSlot[slot] = lines.size();
            lines.add(new Line(List.of(level(slot)), curve.isSeen(slot) ? slot : Curve.UNSEEN));
        }
        boolean shared = slots.size() < lineOfSlot.length - Input.FIRST_LEVEL;
        lines.add(new Line(List.of(Levels.OTHERS), shared || curve.isSeen(Input.OTHER) ? Input.OTHER : Curve.UNSEEN));
        lineOfSlot[Input.MISSING] = lines.size();
    }

    private void addBands() {
        cuts = breaks.stream().mapToDouble(cut -> cut + 0.0).toArray();
        for (int band = 0; band <= cuts.length; band++) {
            Double from = band == 0 ? null : cuts[band - 1];
            Double below = band == cuts.length ? null : cuts[band];
            lines.add(new Line(Arrays.asList(from, below), curve.place(from == null ? -Double.MAX_VALUE : from)));
        }
    }

    private void addPoints(IntPredicate hasOwnLine) {
        Knots knots = curve.scale().knots();
        Input input = curve.input();
        int[] slots = IntStream.rangeClosed(1, knots.count()).filter(hasOwnLine).toArray();
        for (int slot : slots) {
            Object value =
                    input.kind() == Input.Kind.TREND ? input.show(knots.at(slot)) : Double.valueOf(knots.at(slot));
            lines.add(new Line(List.of(value), slot));
        }
        cuts = IntStream.range(1, slots.length)
                .mapToDouble(i -> knots.at(slots[i - 1]) / 2 + knots.at(slots[i]) / 2)
                .toArray();
    }

    private String level(int slot) {
        return curve.scale().levels().name(slot - Input.FIRST_LEVEL);
    }
}
