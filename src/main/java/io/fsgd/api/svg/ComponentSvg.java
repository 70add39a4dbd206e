package io.fsgd.api.svg;

import io.fsgd.learn.Component;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One panel for each component, all on one scale: a curve, bars for levels, or a heat map for a pair. */
public final class ComponentSvg {
    public static final String TYPE = "image/svg+xml";

    private static final int COLUMNS = 3;
    private static final int WIDTH = 400;
    private static final int HEIGHT = 280;
    /** Ticks are round, so these digits show only where they are needed to tell two apart. */
    private static final int TICK_DIGITS = 13;

    private static final int MOST_LEVELS = 16;
    private static final String TEXT = "#1a2230";
    private static final String MUTED = "#596579";
    private static final String GRID = "#dde2ea";
    private static final String UP = "#d85f1e";
    private static final String DOWN = "#2563c9";

    private final Svg svg;
    private final Component component;
    private final double low;
    private final double high;
    // The edges of the plot.
    private final double left;
    private final double right;
    private final double top;
    private final double bottom;

    private ComponentSvg(Svg svg, Component component, int number, double low, double high) {
        this.svg = svg;
        this.component = component;
        this.low = low;
        this.high = high;
        int x = number % COLUMNS * WIDTH;
        int y = number / COLUMNS * HEIGHT;
        left = x + (component.x2() != null || component.type().equals("categorical") ? 110 : 64);
        right = x + WIDTH - 20;
        top = y + 50;
        bottom = y + HEIGHT - 38;
        String label = component.classLabel();
        String title = label == null
                ? shortened(component.term(), 44)
                : shortened(component.term(), 24) + ", class " + shortened(label, 14);
        svg.text(x + 14, y + 22, title, "start", 14, TEXT);
        svg.text(x + 14, y + 38, caption(), "start", 10, MUTED);
    }

    public static String draw(List<Component> components) {
        double low = Math.min(0, effects(components).min().orElse(0));
        double high = Math.max(0, effects(components).max().orElse(0));
        double margin = high > low ? (high - low) / 10 : 1;
        int count = components.size();
        Svg svg = new Svg(Math.min(count, COLUMNS) * WIDTH, (count + COLUMNS - 1) / COLUMNS * HEIGHT);
        for (int number = 0; number < count; number++) {
            Component component = components.get(number);
            ComponentSvg panel = new ComponentSvg(svg, component, number, low - margin, high + margin);
            switch (component.type()) {
                case "pair" -> panel.heatMap();
                case "categorical" -> panel.bars();
                default -> panel.curve();
            }
        }
        return svg.finish();
    }

    /** A pair's corners may lie far from any data. */
    private static DoubleStream effects(List<Component> components) {
        return components.stream()
                .flatMapToDouble(c -> IntStream.range(0, c.y().length)
                        .filter(i -> c.x2() == null || c.share()[i] > 0)
                        .mapToDouble(i -> c.y()[i]));
    }

    private String caption() {
        Component.Missing missing = component.missing();
        return "importance " + Scale.label(component.importance(), 3)
                + (missing == null ? "" : ", if missing " + Scale.label(missing.y(), 3))
                + (component.x2() == null ? "" : ", blue to orange ±" + Scale.label(reach(), 3))
                + (component.type().equals("categorical") && component.x().size() > MOST_LEVELS
                        ? ", the " + MOST_LEVELS + " most common of "
                                + component.x().size() + " levels"
                        : "");
    }

    private double reach() {
        return Math.max(
                Double.MIN_NORMAL,
                effects(List.of(component)).map(Math::abs).max().orElse(0));
    }

    private void curve() {
        Scale up = new Scale(low, high, bottom, top);
        for (double tick : up.ticks()) {
            svg.rect(left, up.at(tick), right - left, 1, tick == 0 ? MUTED : GRID, 1);
            svg.text(left - 6, up.at(tick) + 4, Scale.label(tick, TICK_DIGITS), "end", 10, MUTED);
        }
        int n = component.y().length;
        double step = (right - left) / (n - 1);
        double[] x = IntStream.range(0, n).mapToDouble(i -> left + i * step).toArray();
        double most = Arrays.stream(component.share()).max().orElse(0);
        for (int i = 0; i < n && most > 0; i++) {
            double height = 28 * component.share()[i] / most;
            svg.rect(x[i] - step / 2, bottom - height, step, height, MUTED, 0.25);
        }
        svg.line(
                IntStream.range(0, 2 * n)
                        .mapToDouble(i -> x[i < n ? i : 2 * n - 1 - i])
                        .toArray(),
                IntStream.range(0, 2 * n)
                        .mapToDouble(i -> up.at(i < n ? upper()[i] : lower()[2 * n - 1 - i]))
                        .toArray(),
                "fill=\"" + DOWN + "\" opacity=\"0.17\"");
        svg.line(
                x,
                Arrays.stream(component.y()).map(up::at).toArray(),
                "fill=\"none\" stroke-width=\"2\" stroke=\"" + DOWN + "\"");
        labelAcross(component.x());
    }

    private void bars() {
        Scale along = new Scale(low, high, left, right);
        for (double tick : along.ticks()) {
            svg.rect(along.at(tick), top, 1, bottom - top, tick == 0 ? MUTED : GRID, 1);
            svg.text(along.at(tick), bottom + 14, Scale.label(tick, TICK_DIGITS), "middle", 10, MUTED);
        }
        List<Integer> levels = IntStream.range(0, component.y().length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -component.share()[i]))
                .limit(MOST_LEVELS)
                .sorted()
                .toList();
        double height = Math.min(30, (bottom - top) / levels.size());
        for (int row = 0; row < levels.size(); row++) {
            int i = levels.get(row);
            double middle = top + (row + 0.5) * height;
            double value = component.y()[i];
            double from = along.at(Math.min(0, value));
            svg.rect(
                    from,
                    middle - 0.35 * height,
                    along.at(Math.max(0, value)) - from,
                    0.7 * height,
                    value > 0 ? UP : DOWN,
                    1);
            svg.rect(along.at(lower()[i]), middle, along.at(upper()[i]) - along.at(lower()[i]), 1, TEXT, 0.7);
            svg.text(left - 6, middle + 3, label(component.x().get(i)), "end", 10, TEXT);
        }
    }

    /** The first axis goes up the side. */
    private void heatMap() {
        List<?> rows = component.x();
        List<?> columns = Objects.requireNonNull(component.x2());
        double width = (right - left) / columns.size();
        double height = (bottom - top) / rows.size();
        double reach = reach();
        for (int cell = 0; cell < component.y().length; cell++) {
            int row = cell / columns.size();
            double value = component.y()[cell];
            double strength = Math.min(1, Math.abs(value) / reach) * (component.share()[cell] > 0 ? 1 : 0.35);
            if (strength > 0.01) {
                svg.rect(
                        left + cell % columns.size() * width,
                        bottom - (row + 1) * height,
                        width,
                        height,
                        value > 0 ? UP : DOWN,
                        strength);
            }
        }
        int every = rows.isEmpty() || rows.get(0) instanceof Double
                ? Math.max(1, rows.size() - 1)
                : rows.size() / MOST_LEVELS + 1;
        for (int row = 0; row < rows.size(); row += every) {
            svg.text(left - 6, bottom - (row + 0.5) * height + 3, sideLabel(rows, row), "end", 10, MUTED);
        }
        if (rows.size() > 2 && rows.get(0) instanceof Double) {
            svg.text(left - 6, (top + bottom) / 2, shortened(component.axes().get(0), 17), "end", 10, TEXT);
        }
        labelAcross(columns);
        svg.text((left + right) / 2, bottom + 28, shortened(component.axes().get(1), 40), "middle", 10, TEXT);
    }

    private void labelAcross(List<?> points) {
        int n = points.size();
        if (n > 0 && points.get(0) instanceof Double first && points.get(n - 1) instanceof Double last) {
            Scale along = new Scale(first, last, left, right);
            for (double tick : along.ticks()) {
                svg.text(along.at(tick), bottom + 14, Scale.label(tick, TICK_DIGITS), "middle", 10, MUTED);
            }
        } else if (n > 7) {
            svg.text(left, bottom + 14, label(points.get(0)), "start", 10, MUTED);
            svg.text(right, bottom + 14, label(points.get(n - 1)), "end", 10, MUTED);
        } else {
            for (int i = 0; i < n; i++) {
                String text = shortened(label(points.get(i)), 44 / n);
                svg.text(left + (i + 0.5) * (right - left) / n, bottom + 14, text, "middle", 10, MUTED);
            }
        }
    }

    private double[] lower() {
        return Objects.requireNonNullElse(component.lower(), component.y());
    }

    private double[] upper() {
        return Objects.requireNonNullElse(component.upper(), component.y());
    }

    /** A number gets as many digits as it takes to tell the two ends of its axis apart. */
    private static String sideLabel(List<?> points, int point) {
        if (points.get(point) instanceof Double value
                && points.get(0) instanceof Double first
                && points.get(points.size() - 1) instanceof Double last) {
            int digits = 4;
            while (digits < TICK_DIGITS && Scale.label(first, digits).equals(Scale.label(last, digits))) {
                digits++;
            }
            return Scale.label(value, digits);
        }
        return label(points.get(point));
    }

    private static String label(Object point) {
        return point instanceof Double number ? Scale.label(number, 4) : shortened(point.toString(), 17);
    }

    private static String shortened(String text, int most) {
        return text.length() <= most ? text : text.substring(0, most - 1) + "…";
    }
}
