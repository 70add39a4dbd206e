package io.fsgd.bench.paper;

import io.fsgd.api.svg.Scale;
import io.fsgd.api.svg.Svg;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Panels side by side, each with logarithmic axes. */
final class Figure {
    private static final int WIDTH = 460;
    private static final int HEIGHT = 340;
    private static final List<String> COLOURS = List.of("#2563c9", "#d85f1e", "#1a8a5a", "#8a4fc7", "#a38200");
    private static final String TEXT = "#1a2230";
    private static final String MUTED = "#596579";

    private Figure() {}

    /** Both coordinates are logarithms to base 10. */
    @SuppressWarnings("ArrayRecordComponent")
    record Line(String label, double[] x, double[] y) {
        static Line of(String label, int[] x, double[] y) {
            return new Line(
                    label,
                    Arrays.stream(x).mapToDouble(Math::log10).toArray(),
                    Arrays.stream(y).map(Math::log10).toArray());
        }

        /** By least squares, from this {@code x} on. */
        double slope(double from) {
            SimpleRegression fit = new SimpleRegression();
            for (int i = 0; i < x.length; i++) {
                if (x[i] >= from) {
                    fit.addData(x[i], y[i]);
                }
            }
            return fit.getSlope();
        }
    }

    /** The reference slope is NaN if there is none. */
    record Panel(String title, String xName, String yName, double reference, List<Line> lines) {
        DoubleStream all(Function<Line, double[]> coordinate) {
            return lines.stream().flatMapToDouble(line -> Arrays.stream(coordinate.apply(line)));
        }
    }

    static void write(Path file, Panel... panels) throws IOException {
        Svg svg = new Svg(panels.length * WIDTH, HEIGHT);
        for (int i = 0; i < panels.length; i++) {
            draw(svg, panels[i], i * WIDTH);
        }
        Files.writeString(file, svg.finish());
    }

    private static void draw(Svg svg, Panel panel, int left) {
        var xs = panel.all(Line::x).summaryStatistics();
        var ys = panel.all(Line::y).summaryStatistics();
        double margin = 0.12 * (ys.getMax() - ys.getMin());
        Scale across = new Scale(xs.getMin(), xs.getMax(), left + 50, left + WIDTH - 20);
        Scale up = new Scale(
                ys.getMin() - margin,
                ys.getMax() + margin * (Double.isNaN(panel.reference()) ? 4 : 1),
                HEIGHT - 44,
                48);
        svg.text(left + 14, 20, panel.title(), "start", 13, TEXT);
        svg.text(left + 14, 38, "log10 " + panel.yName(), "start", 11, MUTED);
        svg.text((across.from() + across.to()) / 2, HEIGHT - 10, "log10 " + panel.xName(), "middle", 11, MUTED);
        for (double tick : up.ticks()) {
            svg.rect(across.from(), up.at(tick), across.to() - across.from(), 1, "#dde2ea", 1);
            svg.text(across.from() - 6, up.at(tick) + 4, Scale.label(tick, 3), "end", 10, MUTED);
        }
        for (double tick : across.ticks()) {
            svg.text(across.at(tick), HEIGHT - 28, Scale.label(tick, 3), "middle", 10, MUTED);
        }
        Line first = panel.lines().get(0);
        boolean falls = first.slope(Double.NEGATIVE_INFINITY) < 0;
        double keyX = across.from() + 6;
        double keyY = falls ? HEIGHT - 52 - 14 * panel.lines().size() : 60;
        for (int i = 0; i < panel.lines().size(); i++) {
            Line line = panel.lines().get(i);
            svg.line(
                    Arrays.stream(line.x()).map(across::at).toArray(),
                    Arrays.stream(line.y()).map(up::at).toArray(),
                    "fill=\"none\" stroke-width=\"2\" stroke=\"" + COLOURS.get(i) + "\"");
            svg.text(keyX, keyY + 14 * i, line.label(), "start", 11, COLOURS.get(i));
        }
        if (!Double.isNaN(panel.reference())) {
            // It passes a little below the end of the first line.
            double end = first.y()[first.y().length - 1] - margin / 2;
            double room = panel.reference() < 0 ? end - up.high() : end - up.low();
            double run = Math.min(xs.getMax() - xs.getMin(), room / panel.reference());
            svg.line(
                    new double[] {across.at(xs.getMax() - run), across.to()},
                    new double[] {up.at(end - panel.reference() * run), up.at(end)},
                    "stroke-dasharray=\"5 4\" stroke=\"" + TEXT + "\"");
            String key = "dashed: slope " + Scale.label(panel.reference(), 2);
            svg.text(keyX, keyY + 14 * panel.lines().size(), key, "start", 11, TEXT);
        }
    }
}
