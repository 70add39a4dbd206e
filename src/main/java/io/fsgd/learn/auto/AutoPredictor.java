package io.fsgd.learn.auto;

import io.fsgd.learn.Component;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.State;
import io.fsgd.learn.interval.Calibration;
import io.fsgd.learn.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The auto learner as it stood after one batch. Its terms are the inputs, then the pairs. */
final class AutoPredictor implements Predictor {
    private final ModelSpec spec;
    private final Curve[] curves;
    private final List<Surface> surfaces;
    private final double intercept;
    private final Calibration calibration;
    private final List<String> names;

    AutoPredictor(ModelSpec spec, Tables tables, Calibration calibration) {
        this.spec = spec;
        this.calibration = calibration;
        curves = tables.curves.toArray(Curve[]::new);
        surfaces = tables.surfaces;
        intercept = tables.intercept;
        List<String> all = new ArrayList<>();
        tables.curves.forEach(curve -> all.add(curve.input.name()));
        surfaces.forEach(surface -> all.add(surface.name));
        if (spec.offset() != null) {
            all.add(spec.offset());
        }
        names = List.copyOf(all);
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
    public List<Component> components(@Nullable String term, int points) {
        Stream<Component> alone = Stream.of(curves)
                .filter(curve -> term == null || curve.input.name().equals(term))
                .map(curve -> curve.component(points));
        Stream<Component> paired = surfaces.stream()
                .filter(surface -> term == null || surface.name.equals(term))
                .map(surface -> surface.component(curves[surface.pair.first()], curves[surface.pair.second()], points));
        return Terms.ranked(Stream.concat(alone, paired), term);
    }

    @Override
    public State tables() {
        return new State()
                .put("intercept", intercept)
                .putChildren("curves", Stream.of(curves).map(Curve::table).toList())
                .putChildren("pairs", surfaces.stream().map(Surface::table).toList());
    }

    @Override
    public long bytes() {
        return 500
                + calibration.bytes()
                + Stream.of(curves).mapToLong(Curve::bytes).sum()
                + surfaces.stream().mapToLong(Surface::bytes).sum();
    }

    private final class RowCursor implements Cursor {
        private final Rows rows;
        private final Calibration.@Nullable Level level;
        private final int features = spec.features().size();
        private final double[] cells = new double[features + Rows.EXTRA];
        private final double[] places = new double[curves.length];
        private final Prediction prediction = new Prediction(names.size());
        // For each input, how many rows had a value unlike those learned, and how many were the first to have none.
        private final long[] unknown = new long[curves.length];
        private final long[] missing = new long[curves.length];

        RowCursor(Rows rows, Calibration.@Nullable Level level) {
            this.rows = rows;
            this.level = level;
        }

        @Override
        public Prediction predict(int row) {
            rows.read(row, cells, 0);
            double[] contributions = prediction.contributions;
            for (int a = 0; a < curves.length; a++) {
                places[a] = place(a);
                contributions[a] = curves[a].value(places[a]);
            }
            for (int p = 0; p < surfaces.size(); p++) {
                Surface surface = surfaces.get(p);
                contributions[curves.length + p] =
                        surface.value(places[surface.pair.first()], places[surface.pair.second()]);
            }
            if (spec.offset() != null) {
                contributions[contributions.length - 1] = cells[features + Rows.OFFSET];
            }
            double eta = intercept;
            for (double contribution : contributions) {
                eta += contribution;
            }
            prediction.value = spec.loss().response(eta);
            if (level != null) {
                for (int a = 0; a < curves.length; a++) {
                    places[a] = curves[a].noisePlace(places[a]);
                }
                level.enclose(prediction, places, eta);
            }
            return prediction;
        }

        private double place(int a) {
            Curve curve = curves[a];
            Input input = curve.input;
            double cell = cells[input.feature()];
            if (Double.isNaN(cell)) {
                double place = curve.place(cell);
                missing[a] += place == Curve.UNSEEN ? 1 : 0;
                return place;
            }
            if (input.kind() == Input.Kind.CATEGORICAL) {
                double place = curve.place(rows.levels(input.feature()).get((int) cell));
                unknown[a] += place < Axis.FIRST_LEVEL ? 1 : 0;
                return place;
            }
            double value = input.value(cell);
            double place = curve.place(value);
            boolean onALine = !input.hasLevels() && input.period() == 0;
            unknown[a] += place == Curve.UNSEEN || (onALine && (value < curve.least || value > curve.greatest)) ? 1 : 0;
            return place;
        }

        @Override
        public List<String> warnings() {
            List<String> warnings = new ArrayList<>(level == null ? List.of() : level.warnings());
            for (int a = 0; a < curves.length; a++) {
                if (unknown[a] > 0) {
                    warnings.add(curves[a].unknownWarning(unknown[a]));
                }
                if (missing[a] > 0) {
                    warnings.add(Terms.missingWarning(names.get(a), missing[a]));
                }
            }
            return warnings;
        }
    }
}
