package io.fsgd.api.transfer;

import io.fsgd.api.svg.ComponentSvg;
import io.fsgd.api.svg.Scale;
import io.fsgd.learn.Component;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Shaping;
import io.fsgd.learn.fitted.Curve;
import io.fsgd.learn.fitted.Fitted;
import io.fsgd.learn.fitted.FittedPredictor;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.metrics.Figures;
import io.fsgd.learn.metrics.Metrics;
import io.fsgd.model.cache.ModelView;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.HtmlUtils;
import tools.jackson.databind.JsonNode;

/** One HTML file that describes a model. It has no script, fetches nothing, and holds no training row. */
final class ReportHtml {
    private static final int CURVE_POINTS = 200;
    /** Each cell of a pair's grid is an element, so a finer one would make a file of many megabytes. */
    private static final int PAIR_POINTS = 24;

    private static final int ALL_DIGITS = 17;

    private static final String HEAD = """
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <style>
            body { max-width: 54rem; margin: 2rem auto; padding: 0 1rem; color: #1a2230; font: 14px/1.5 system-ui, sans-serif;
              overflow-wrap: anywhere; }
            h2 { margin: 1.8rem 0 .4rem; break-after: avoid; }
            h2 + p { break-after: avoid; }
            table { width: 100%; margin: .6rem 0; border-collapse: collapse; }
            th, td { padding: .2rem .8rem .2rem 0; border-bottom: 1px solid #dde2ea; text-align: left; vertical-align: top; }
            th, p { color: #596579; }
            tr, svg, li { break-inside: avoid; }
            progress { width: 100%; min-width: 10rem; accent-color: #2563c9; }
            svg { width: 49%; height: auto; }
            @page { margin: 16mm; }
            @media print { body { margin: 0; font-size: 10pt; print-color-adjust: exact; } }
            @media screen and (max-width: 40rem) { svg { width: 100%; } }
            </style>
            """;

    private final ModelView model;
    private final Predictor predictor;
    private final Metrics metrics;
    private final Writer out;

    ReportHtml(ModelView model, Writer out) {
        this.model = model;
        this.predictor = model.predictor();
        this.metrics = model.metrics();
        this.out = out;
    }

    void write(JsonNode definition) throws IOException {
        String name = model.blueprint().name();
        out.write(HEAD);
        element("title", name + ": model report");
        element("h1", name);
        element(
                "p",
                String.format(
                        Locale.ROOT,
                        "An additive model of %s. This is version %d, which has learned %,d rows.",
                        model.blueprint().target(),
                        model.version(),
                        model.observations()));
        writeWarnings();
        writeFigures();
        List<Component> components = predictor.components(null, 2);
        writeImportances(components);
        writeDefinition(definition);
        writeCurves(components);
        writeShapedTerms();
        out.write("</html>\n");
    }

    private void writeWarnings() throws IOException {
        List<String> warnings = new ArrayList<>(metrics.warnings());
        // The description of a drift may quote values of rows.
        metrics.drift()
                .forEach(drift -> warnings.add(
                        "The recent values of '" + drift.feature() + "' differ from those learned before."));
        element("h2", "Warnings");
        if (warnings.isEmpty()) {
            element("p", "There are none.");
            return;
        }
        out.write("<ul>");
        for (String warning : warnings) {
            element("li", warning);
        }
        out.write("</ul>");
    }

    private void writeFigures() throws IOException {
        element("h2", "Figures");
        Metrics.Score overall = metrics.overall();
        Metrics.Score recent = metrics.recent();
        if (overall == null || recent == null) {
            element(
                    "p",
                    "There are none yet. Scoring starts again when the features change, and no row has been learned since.");
            return;
        }
        element("p", "Each row was predicted before it was learned. The recent rows are about the last thousand.");
        List<List<String>> rows = new ArrayList<>();
        rows.add(figures("The model's " + metrics.measure(), overall.loss(), recent.loss()));
        rows.add(figures("The same with no features", overall.baseline(), recent.baseline()));
        overall.others()
                .forEach((other, value) ->
                        rows.add(figures(other, value, recent.others().get(other))));
        Map<String, Double> recentRecall = Objects.requireNonNullElse(recent.recall(), Map.of());
        Objects.requireNonNullElse(overall.recall(), Map.<String, Double>of())
                .forEach((label, value) -> rows.add(figures("Recall of " + label, value, recentRecall.get(label))));
        table(List.of("Figure", "All rows", "Recent rows"), rows);
        List<Metrics.Lead> leads = Objects.requireNonNullElse(metrics.byLead(), List.of());
        if (!leads.isEmpty()) {
            table(
                    List.of("Steps ahead", metrics.measure(), "Share inside the 90% interval"),
                    leads.stream()
                            .map(lead -> figures(
                                    lead.from() == lead.to()
                                            ? String.valueOf(lead.to())
                                            : lead.from() + " to " + lead.to(),
                                    lead.loss(),
                                    lead.coverage()))
                            .toList());
        }
    }

    private void writeImportances(List<Component> components) throws IOException {
        element("h2", "Importances");
        element("p", "A term's importance is the standard deviation of what it adds to " + scale() + ".");
        double most =
                components.stream().mapToDouble(Component::importance).max().orElse(0);
        out.write("<table><thead><tr><th>Term<th>Importance<th></thead>");
        for (Component component : components) {
            out.write("<tr>");
            element(
                    "td",
                    component.term() + (component.classLabel() == null ? "" : ", class " + component.classLabel()));
            element("td", Figures.rounded(component.importance()));
            out.write("<td><progress value=\"" + (most > 0 ? component.importance() / most : 0) + "\"></progress>");
        }
        out.write("</table>");
    }

    private void writeDefinition(JsonNode definition) throws IOException {
        element("h2", "Definition");
        table(
                List.of("Field", "Value"),
                definition
                        .propertyStream()
                        .filter(field -> !field.getKey().equals("features"))
                        .map(field -> List.of(field.getKey(), plain(field.getValue())))
                        .toList());
        table(
                List.of("Feature", "Type", "Options"),
                definition
                        .path("features")
                        .valueStream()
                        .map(feature -> List.of(
                                plain(feature.path("name")),
                                plain(feature.path("type")),
                                feature.propertyStream()
                                        .filter(field ->
                                                !List.of("name", "type").contains(field.getKey()))
                                        .map(field -> field.getKey() + ": "
                                                + (field.getKey().equals("fixed")
                                                        ? "listed after the curves"
                                                        : plain(field.getValue())))
                                        .collect(Collectors.joining("; "))))
                        .toList());
    }

    private void writeCurves(List<Component> components) throws IOException {
        element("h2", "Curves");
        String start = predictor.classes().isEmpty() ? ", starting from " + Figures.rounded(predictor.intercept()) : "";
        element(
                "p",
                "What each term adds to " + scale() + start
                        + ". Each has a scale of its own. Shading and whiskers are 95% bands, and grey shows where the rows lie. A curve shows association, not cause.");
        Map<String, Integer> points = new LinkedHashMap<>();
        components.forEach(
                component -> points.put(component.term(), component.x2() == null ? CURVE_POINTS : PAIR_POINTS));
        for (Map.Entry<String, Integer> term : points.entrySet()) {
            for (Component component : predictor.components(term.getKey(), term.getValue())) {
                out.write(ComponentSvg.draw(List.of(component)));
            }
        }
    }

    /** A drawing cannot show exactly where a band ends, or what was set by hand. */
    private void writeShapedTerms() throws IOException {
        if (!(predictor instanceof FittedPredictor tables)) {
            return;
        }
        Fitted fitted = tables.fitted();
        for (int output = 0; output < fitted.outputs().size(); output++) {
            String label = fitted.classes().isEmpty()
                    ? ""
                    : ", class " + fitted.classes().get(output);
            for (Curve curve : fitted.outputs().get(output).curves()) {
                Input input = curve.input();
                if (input.isBanded() || input.isFixed()) {
                    element("h2", (input.isFixed() ? "Set by hand: " : "Bands: ") + input.name() + label);
                    writeEffects(curve);
                }
            }
        }
    }

    private void writeEffects(Curve curve) throws IOException {
        Link link = model.blueprint().spec().loss().linkFunction();
        boolean multiplies = link == Link.LOG || link == Link.LOGIT;
        List<List<String>> rows = new ArrayList<>();
        for (Map.Entry<String, Double> line : placesByName(curve)) {
            double effect = curve.value(line.getValue());
            rows.add(figures(line.getKey(), effect, multiplies ? PortableMath.exp(effect) : null));
        }
        table(List.of(curve.input().name(), "Effect", multiplies ? "Relativity" : ""), rows);
    }

    /** The place on a curve of each of its bands, or of each point or level that was set by hand. */
    private static List<Map.Entry<String, Double>> placesByName(Curve curve) {
        Shaping shaping = curve.input().shaping();
        List<Double> breaks = shaping.breaks();
        List<Map.Entry<String, Double>> places = new ArrayList<>();
        if (breaks.isEmpty()) {
            Shaping.Fixed fixed = Objects.requireNonNull(shaping.fixed());
            fixed.points().forEach(point -> places.add(Map.entry("at " + exactly(point), curve.place(point))));
            fixed.levels().forEach(level -> places.add(Map.entry(level, curve.place(level))));
        } else {
            places.add(Map.entry("below " + exactly(breaks.get(0)), curve.place(-Double.MAX_VALUE)));
            for (int band = 0; band < breaks.size(); band++) {
                String end = band + 1 < breaks.size() ? ", below " + exactly(breaks.get(band + 1)) : "";
                places.add(Map.entry("from " + exactly(breaks.get(band)) + end, curve.place(breaks.get(band))));
            }
        }
        if (curve.input().hasLevels()) {
            places.add(Map.entry("(any other level)", Curve.UNSEEN));
        }
        if (curve.isSeen(Input.MISSING)) {
            places.add(Map.entry("(missing)", (double) Input.MISSING));
        }
        return places;
    }

    private static String exactly(double value) {
        return Scale.label(value, ALL_DIGITS);
    }

    private String scale() {
        String target = model.blueprint().target();
        return switch (model.blueprint().spec().loss().linkFunction()) {
            case IDENTITY -> target;
            case LOG -> "the logarithm of " + target;
            case LOGIT -> "the log odds of " + target;
            case SOFTMAX -> "the score of a class of " + target;
        };
    }

    private void table(List<String> headings, List<List<String>> rows) throws IOException {
        out.write("<table><thead><tr>");
        for (String heading : headings) {
            element("th", heading);
        }
        out.write("</thead>");
        for (List<String> row : rows) {
            out.write("<tr>");
            for (String cell : row) {
                element("td", cell);
            }
        }
        out.write("</table>");
    }

    /** The only way by which users' words reach the file, apart from the drawings, which escape them too. */
    private void element(String tag, String text) throws IOException {
        out.write("<" + tag + ">" + HtmlUtils.htmlEscape(text, "UTF-8") + "</" + tag + ">\n");
    }

    private static List<String> figures(String name, double first, @Nullable Double second) {
        return List.of(name, Figures.rounded(first), second == null ? "" : Figures.rounded(second));
    }

    private static String plain(JsonNode value) {
        if (value.isObject()) {
            return value.propertyStream()
                    .map(field -> field.getKey() + ": " + plain(field.getValue()))
                    .collect(Collectors.joining("; "));
        }
        if (value.isArray()) {
            return value.valueStream().map(ReportHtml::plain).collect(Collectors.joining(", ", "[", "]"));
        }
        return value.isFloatingPointNumber() ? exactly(value.doubleValue()) : value.asString();
    }
}
