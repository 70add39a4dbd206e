package io.fsgd.learn.auto;

import io.fsgd.learn.Component;
import io.fsgd.learn.State;
import io.fsgd.learn.feature.Levels;
import io.fsgd.learn.term.Spread;
import io.fsgd.learn.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** One input's centred effect at each of its slots. Immutable. */
final class Curve {
    /** The place of a level that was never learned, or of a missing value if none was. It contributes nothing. */
    static final double UNSEEN = -1;

    final Input input;
    final Knots knots;
    /** What was taken off the values to centre them. */
    final double mean;

    final double least;
    final double greatest;

    private final Warp warp;
    private final Levels levels;
    private final double[] values;
    private final double[] errors;
    private final double[] shares;
    private final double importance;

    /** Takes over the uncentred values. */
    Curve(Model model, int number, double[] values) {
        Fit fit = model.fit;
        input = model.inputs.get(number);
        warp = fit.layout.axes[number].warp;
        knots = warp.knots();
        least = model.ranges[number].least;
        greatest = model.ranges[number].greatest;
        levels = new Levels(
                input.kind() == Input.Kind.DAY_OF_WEEK ? Input.WEEKDAYS : model.books[number].levels.names());
        errors = Bands.errors(fit, number, model.response.dispersion(), model.inflation[number]);
        shares = Spread.shares(fit.counts, fit.layout.fineAt[number], values.length);
        Spread spread = Spread.of(values, shares);
        mean = spread.mean();
        this.values = values;
        Arrays.setAll(values, slot -> values[slot] - mean);
        importance = spread.deviation();
    }

    /** The place of a value on a line or a circle, or of a weekday. */
    double place(double value) {
        if (input.hasLevels() || Double.isNaN(value)) {
            return seen(Double.isNaN(value) ? Axis.MISSING : (int) value);
        }
        return knots.count == 0 ? UNSEEN : knots.place(value);
    }

    double place(String level) {
        int number = levels.find(level);
        return seen(number == Levels.UNKNOWN ? Axis.OTHER : Axis.FIRST_LEVEL + number);
    }

    double value(double place) {
        return place == UNSEEN ? 0 : between(values, place);
    }

    double noisePlace(double place) {
        return Axis.noisePlace(input.hasLevels(), warp, place == UNSEEN ? Axis.MISSING : place);
    }

    /** The points at which it is drawn: its levels, or some evenly spaced values. */
    Ticks ticks(int points) {
        if (input.hasLevels()) {
            List<Integer> slots = new ArrayList<>(IntStream.range(Axis.FIRST_LEVEL, Axis.FIRST_LEVEL + levels.size())
                    .boxed()
                    .toList());
            if (input.kind() == Input.Kind.CATEGORICAL) {
                slots.sort(Comparator.comparing(this::label, Levels.ORDER));
            }
            if (shares[Axis.OTHER] > 0) {
                slots.add(Axis.OTHER);
            }
            double[] places = slots.stream().mapToDouble(this::seen).toArray();
            int[] nearest = new int[values.length];
            Arrays.fill(nearest, -1);
            IntStream.range(0, slots.size()).forEach(point -> nearest[slots.get(point)] = point);
            return new Ticks(slots.stream().map(this::label).toList(), places, nearest);
        }
        boolean onALine = input.period() == 0 && knots.count > 0;
        double from = onALine ? Math.max(least, -Knots.LIMIT) : 0;
        double to = onALine ? Math.min(greatest, Knots.LIMIT) : input.period();
        double span = to - from;
        double[] x = new double[points];
        Arrays.setAll(x, point -> point == points - 1 ? to : from + span * point / (points - 1));
        int[] nearest = new int[values.length];
        Arrays.setAll(
                nearest,
                slot -> slot == 0
                        ? -1
                        : span == 0 ? 0 : (int) Math.round((knots.at(slot) - from) / span * (points - 1)));
        List<?> labels = input.kind() == Input.Kind.TREND
                ? Arrays.stream(x).mapToObj(input::show).toList()
                : Arrays.stream(x).boxed().toList();
        return new Ticks(
                labels, Arrays.stream(x).map(v -> place(input.wrapped(v))).toArray(), nearest);
    }

    /** The points of a pair's grid: no more than it takes to give each of a few evenly spaced values its own. */
    Ticks gridTicks(int most) {
        double gap = Double.POSITIVE_INFINITY;
        for (int slot = 1; slot < knots.count && warp.discrete(); slot++) {
            gap = Math.min(gap, knots.gap(slot));
        }
        double steps = Math.rint((input.period() > 0 ? input.period() : knots.span()) / gap);
        return ticks(steps >= 1 && steps < most ? (int) steps + 1 : most);
    }

    Component component(int points) {
        Ticks ticks = ticks(points);
        double[] y = Arrays.stream(ticks.places()).map(this::value).toArray();
        double[] lower = new double[y.length];
        double[] upper = new double[y.length];
        for (int point = 0; point < y.length; point++) {
            double place = ticks.places()[point];
            double reach = place == UNSEEN ? 0 : Terms.BAND * between(errors, place);
            lower[point] = y[point] - reach;
            upper[point] = y[point] + reach;
        }
        double[] share = new double[y.length];
        for (int slot = 1; slot < shares.length; slot++) {
            spread(slot, 1, ticks.nearest(), share);
        }
        return new Component(
                input.name(),
                input.type(),
                List.of(input.name()),
                importance,
                ticks.labels(),
                null,
                y,
                lower,
                upper,
                share,
                shares[Axis.MISSING] > 0 ? new Component.Missing(values[Axis.MISSING], shares[Axis.MISSING]) : null);
    }

    /** For each node of a grid on this axis, how its rows fall on some points. */
    double[][] sharesByNode(Grid grid, Ticks ticks) {
        double[][] byNode = new double[grid.size()][ticks.places().length];
        for (int slot = 1; slot < shares.length; slot++) {
            spread(slot, 1 - grid.fraction(slot), ticks.nearest(), byNode[grid.low[slot]]);
            spread(slot, grid.fraction(slot), ticks.nearest(), byNode[grid.high[slot]]);
        }
        Arrays.setAll(byNode, node -> Spread.shares(byNode[node], 0, byNode[node].length));
        return byNode;
    }

    String unknownWarning(long rows) {
        if (input.hasLevels()) {
            return Terms.unseenLevelWarning(input.name(), rows, shares[Axis.OTHER] > 0);
        }
        String start = "Feature '" + input.name() + "' ";
        if (knots.count == 0) {
            return start + "has a value in " + Terms.rows(rows)
                    + ", but none was learned; its average effect was used.";
        }
        return start + "lies beyond the range that was learned, " + input.show(least) + " to " + input.show(greatest)
                + ", in " + Terms.rows(rows) + "; its effect at the nearest end was used.";
    }

    /** The table as an export gives it. */
    State table() {
        State state = new State().put("term", input.name());
        if (input.hasLevels()) {
            state.putTexts("levels", levels.names());
        } else {
            state.put("knots", knots.values()).put("period", input.period());
        }
        double[] seen = new double[input.hasLevels() ? Axis.FIRST_LEVEL + levels.size() : values.length];
        Arrays.setAll(seen, slot -> (slot > 0 && !input.hasLevels()) || shares[slot] > 0 ? 1 : 0);
        double[] effects = new double[seen.length];
        Arrays.setAll(effects, slot -> seen[slot] * values[slot]);
        return state.put("values", effects).put("seen", seen);
    }

    long bytes() {
        return 400 + knots.bytes() + 40L * values.length + levels.bytes();
    }

    /** Shares a part of a knot's rows among the points around it, unless they all lie on the knot. */
    private void spread(int slot, double part, int[] nearest, double[] share) {
        if (nearest[slot] < 0) {
            return;
        }
        boolean exact = input.hasLevels() || warp.discrete();
        int from = exact || slot == 1 ? nearest[slot] : nearest[slot - 1];
        int to = exact || slot == knots.count ? nearest[slot] : nearest[slot + 1];
        double[] hat = new double[to - from + 1];
        Arrays.setAll(
                hat,
                i -> from + i == nearest[slot]
                        ? 1
                        : from + i < nearest[slot]
                                ? (double) i / (nearest[slot] - from)
                                : (double) (to - from - i) / (to - nearest[slot]));
        double total = Arrays.stream(hat).sum();
        for (int i = 0; i < hat.length; i++) {
            share[from + i] += part * shares[slot] * hat[i] / total;
        }
    }

    private double between(double[] bySlot, double place) {
        int slot = (int) place;
        return slot == place ? bySlot[slot] : bySlot[slot] + (place - slot) * (bySlot[knots.next(slot)] - bySlot[slot]);
    }

    private double seen(int slot) {
        return shares[slot] > 0 ? slot : UNSEEN;
    }

    private String label(int slot) {
        return slot == Axis.OTHER ? Levels.OTHERS : levels.names().get(slot - Axis.FIRST_LEVEL);
    }

    /**
     * Points along an axis.
     *
     * @param nearest for each slot, the number of the nearest point, or -1
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Ticks(List<?> labels, double[] places, int[] nearest) {}
}
