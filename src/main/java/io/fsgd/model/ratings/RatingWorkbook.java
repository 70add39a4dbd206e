package io.fsgd.model.ratings;

import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.fitted.Curve;
import io.fsgd.learn.fitted.Fitted;
import io.fsgd.learn.fitted.FittedPredictor;
import io.fsgd.learn.fitted.Grid;
import io.fsgd.learn.fitted.Surface;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.loss.Link;
import io.fsgd.model.ModelException;
import io.fsgd.model.cache.LiveModel;
import io.fsgd.model.cache.ModelView;
import io.fsgd.model.cache.TrainingRows;
import io.fsgd.model.definition.Definition;
import io.fsgd.model.ratings.Lines.Line;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;

/**
 * Writes a sheet with the base rate, and one with the relativities and the exposure of each term. Users' text is only
 * ever written as a text cell, which no spreadsheet runs as a formula.
 */
public final class RatingWorkbook {
    private static final int MAX_SHEET_NAME = 31;
    private static final int MAX_SHEET_ROWS = 250_000;
    private static final double BAND = 1.96;

    private final ModelView model;
    private final Fitted fitted;
    private final Link link;
    private final TrainingRows kept;

    /** Refuses a model whose predictions are not a base and one table for each term. */
    public RatingWorkbook(LiveModel live) {
        model = ModelView.of(live);
        if (!(model.predictor() instanceof FittedPredictor tables)) {
            throw ModelException.invalid(
                    "Rating tables need the auto learner, because the paper's learners have no tables.");
        }
        fitted = tables.fitted();
        link = fitted.spec().loss().linkFunction();
        if (link.hasClasses()) {
            throw ModelException.invalid(
                    "Rating tables do not apply to the multinomial loss, which has no single rate. The report has its curves.");
        }
        if (fitted.outlooks() != null) {
            throw ModelException.invalid(
                    "Rating tables do not apply to a model with a time, whose level moves with every row. Create one with \"time\": \"none\".");
        }
        kept = TrainingRows.of(Objects.requireNonNull(live.learner()), fitted);
    }

    public void write(OutputStream out) throws IOException {
        List<Curve> curves = fitted.first().curves();
        List<Surface> pairs = fitted.first().surfaces();
        List<String> terms = fitted.terms().subList(0, curves.size() + pairs.size());
        try (Workbook book = new Workbook(out, "fsgd", null)) {
            writeBase(new Sheet(book, "Base", 24, 110), terms);
            for (int c = 0; c < curves.size(); c++) {
                writeCurve(new Sheet(book, sheetName(terms, c), 22), c);
            }
            for (int p = 0; p < pairs.size(); p++) {
                writePair(new Sheet(book, sheetName(terms, curves.size() + p), 22), pairs.get(p));
            }
        }
    }

    private void writeBase(Sheet sheet, List<String> terms) throws IOException {
        Definition definition = model.blueprint().definition();
        sheet.heading(List.of("Model", model.blueprint().name()));
        sheet.row(
                link == Link.LOG ? "Base rate" : link == Link.LOGIT ? "Base odds" : "Base value",
                shown(fitted.first().intercept()));
        sheet.row("Target", definition.target());
        sheet.row("Loss", definition.loss());
        sheet.row("Version", model.version());
        sheet.row("Rows learned", model.observations());
        sheet.row("To predict", recipe());
        sheet.row(
                "Lines",
                "A band holds its lower end and not its upper one. A level that a table lacks takes the line (other). If the feature's own table lacks it too, it has no effect in any pair.");
        sheet.row("Exposure", exposureNote(definition));
        if (fitted.support().holdsSums()) {
            sheet.row(
                    "Note",
                    "Where closely related features disagree as they never did in training, the service holds its prediction within the range of the targets. These tables do not.");
        }
        for (String warning : model.metrics().warnings()) {
            sheet.row("Warning", warning);
        }
        sheet.row();
        sheet.heading(List.of("Sheet", "Term"));
        for (int term = 0; term < terms.size(); term++) {
            sheet.row(sheetName(terms, term), terms.get(term));
        }
        sheet.cells
                .range(0, 0, sheet.next - 1, 1)
                .style()
                .wrapText(true)
                .horizontalAlignment("left")
                .verticalAlignment("top")
                .set();
        sheet.cells.finish();
    }

    private String recipe() {
        String offset = fitted.spec().offset();
        String withOffset =
                offset == null ? "" : link.isCurved() ? ", and by the exponential of " + offset : ", and " + offset;
        return (link.isCurved()
                        ? "Multiply the base by one relativity from each sheet"
                        : "Add to the base one effect from each sheet")
                + withOffset
                + (link == Link.LOGIT ? ". The probability is those odds over one plus the odds." : ".");
    }

    private String exposureNote(Definition definition) {
        if (!hasExposure()) {
            return "It is left empty, because the model does not have its training rows.";
        }
        List<String> factors = new ArrayList<>(Arrays.asList(definition.weight(), definition.frequency()));
        if (link == Link.LOG && definition.offset() != null) {
            factors.add("the exponential of " + definition.offset());
        }
        factors.removeIf(Objects::isNull);
        return (factors.isEmpty()
                        ? "The number of rows learned."
                        : "The sum of " + String.join(" times ", factors) + " over the rows learned.")
                + (kept.isComplete()
                        ? ""
                        : " It is estimated from the " + kept.rows().size() + " rows that the model keeps.");
    }

    private void writeCurve(Sheet sheet, int number) throws IOException {
        Curve curve = fitted.first().curves().get(number);
        Lines lines = lines(number, null);
        double[] exposures =
                exposures(lines.all().size(), row -> lines.of(kept.rows().column(number)[row]));
        sheet.heading(lines.headings(), List.of(effectHeading(), "Exposure", "Lower 95% limit", "Upper 95% limit"));
        for (int i = 0; i < exposures.length; i++) {
            Line line = lines.all().get(i);
            double effect = curve.value(line.place());
            double margin = BAND * curve.error(line.place());
            boolean learned = !curve.input().isFixed() && line.place() != Curve.UNSEEN;
            sheet.joined(
                    line.cells(),
                    Arrays.asList(
                            shown(effect),
                            hasExposure() ? exposures[i] : null,
                            learned ? shown(effect - margin) : null,
                            learned ? shown(effect + margin) : null));
        }
        if (lines.interpolates()) {
            noteInterpolation(sheet, curve);
        }
        if (curve.input().isFixed()) {
            sheet.row();
            sheet.row("This effect was set by hand, so it has no confidence limits.");
        }
        sheet.cells.finish();
    }

    private void writePair(Sheet sheet, Surface pair) throws IOException {
        Lines first = lines(pair.first(), pair.rows());
        Lines second = lines(pair.second(), pair.columns());
        int width = second.all().size();
        if ((long) first.all().size() * width > MAX_SHEET_ROWS) {
            throw ModelException.invalid("The pair of " + first.headings().get(0) + " and "
                    + second.headings().get(0) + " has more than " + MAX_SHEET_ROWS
                    + " combinations. Export the model as SQL or JSON.");
        }
        RowBuffer rows = kept.rows();
        double[] exposures = exposures(
                first.all().size() * width,
                row -> first.of(rows.column(pair.first())[row]) * width + second.of(rows.column(pair.second())[row]));
        sheet.heading(first.headings(), second.headings(), List.of(effectHeading(), "Exposure"));
        for (int cell = 0; cell < exposures.length; cell++) {
            Line down = first.all().get(cell / width);
            Line across = second.all().get(cell % width);
            sheet.joined(
                    down.cells(),
                    across.cells(),
                    Arrays.asList(
                            shown(pair.value(down.place(), across.place())), hasExposure() ? exposures[cell] : null));
        }
        sheet.cells.finish();
    }

    private void noteInterpolation(Sheet sheet, Curve curve) {
        String beyond = curve.slopes() != null
                ? "Beyond the ends it goes on in a straight line."
                : curve.input().period() > 0
                        ? "The last line leads round to the first."
                        : "Beyond the ends it stays as it is.";
        sheet.row();
        sheet.row("This feature has no bands. Between two lines, "
                + (link.isCurved() ? "the logarithm of the relativity" : "the effect") + " is straight. " + beyond);
    }

    private Lines lines(int number, @Nullable Grid grid) {
        Curve curve = fitted.first().curves().get(number);
        return new Lines(curve, grid);
    }

    private boolean hasExposure() {
        return kept.sampled() > 0 || kept.isComplete();
    }

    private double[] exposures(int lines, IntUnaryOperator lineOfRow) {
        RowBuffer rows = kept.rows();
        double[] sums = new double[lines];
        for (int row = 0; row < rows.size(); row++) {
            double exposure = link == Link.LOG ? PortableMath.exp(rows.extra(RowBuffer.OFFSET)[row]) : 1;
            sums[lineOfRow.applyAsInt(row)] += kept.standsFor(row)
                    * rows.extra(RowBuffer.WEIGHT)[row]
                    * rows.extra(RowBuffer.FREQUENCY)[row]
                    * exposure;
        }
        return sums;
    }

    private String effectHeading() {
        return link.isCurved() ? "Relativity" : "Effect";
    }

    private double shown(double effect) {
        return link.isCurved() ? PortableMath.exp(effect) : effect;
    }

    /** The number keeps two names apart, which a spreadsheet's rules may have made the same. */
    private static String sheetName(List<String> terms, int term) {
        String name = (term + 1) + " "
                + terms.get(term).replace(":", " x ").replaceAll("[^\\p{L}\\p{N} ._-]|[^\\x00-\\x{FFFF}]", "_");
        return name.substring(0, Math.min(name.length(), MAX_SHEET_NAME)).strip();
    }

    /** A worksheet that is written from the top down. */
    private static final class Sheet {
        final Worksheet cells;
        int next;

        /** The last width is that of all further columns. */
        Sheet(Workbook book, String name, int... widths) {
            cells = book.newWorksheet(name);
            for (int column = 0; column < 6; column++) {
                cells.width(column, widths[Math.min(column, widths.length - 1)]);
            }
            cells.freezePane(0, 1);
        }

        void heading(List<?>... parts) {
            joined(parts);
            cells.range(
                            next - 1,
                            0,
                            next - 1,
                            Arrays.stream(parts).mapToInt(List::size).sum() - 1)
                    .style()
                    .bold()
                    .set();
        }

        void row(@Nullable Object... values) {
            joined(Arrays.asList(values));
        }

        void joined(List<?>... parts) {
            int column = 0;
            for (List<?> part : parts) {
                for (Object value : part) {
                    if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
                        cells.value(next, column, number);
                    } else if (value != null) {
                        cells.value(next, column, value.toString());
                    }
                    column++;
                }
            }
            next++;
        }
    }
}
