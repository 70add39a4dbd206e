package io.fsgd.spark;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.auto.Pass;
import io.fsgd.learn.auto.Passes;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.table.Batch;
import io.fsgd.table.Schema;
import io.fsgd.table.Schema.Purpose;
import io.fsgd.table.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Trains one model: the driver learns a sample, and then passes over all the rows correct it. */
final class Trainer {
    private static final int LEAST_SAMPLE_ROWS = 1000;

    /** A sample of this many cells takes 128 MB as doubles, and several times that in a solve. */
    private static final int MOST_SAMPLE_CELLS = 1 << 24;

    private final ReadSettings reading;
    private final @Nullable Integer sampleRows;
    private final Consumer<String> report;
    private final List<String> warnings = new ArrayList<>();
    private final List<Double> losses = new ArrayList<>();

    /** A definition with all that the sample has settled, and the learner of that sample. */
    private record Start(Blueprint blueprint, Passes passes) {}

    /** @param sampleRows null leaves the sample's size to the learner */
    Trainer(ReadSettings reading, @Nullable Integer sampleRows, Consumer<String> report) {
        this.reading = reading;
        this.sampleRows = sampleRows;
        this.report = report;
    }

    Trained train(Blueprint given, Dataset<?> frame) {
        if (frame.isStreaming()) {
            throw new Refusal(
                    "The rows are a stream, and training here passes over them several times. Give a table, or"
                            + " post the stream to the service.");
        }
        Start start = learnSample(given, frame);
        passOver(start, frame);
        Learner learner = start.passes().learner();
        learner.metrics().warnings().forEach(this::warn);
        return new Trained(start.blueprint(), learner, losses, warnings);
    }

    private Start learnSample(Blueprint given, Dataset<?> frame) {
        Schema asked = given.schema(Purpose.OBSERVATIONS, null);
        Inputs inputs = new Inputs(frame, asked);
        BlockReader reader = inputs.reader(frame, reading);
        Dataset<Row> rows = inputs.of(frame);
        rows = rows.where(rows.col(inputs.alias(given.target())).isNotNull());
        long count = rows.count();
        if (count == 0) {
            throw noTargets(given);
        }
        List<InternalRow> drawn = Sample.draw(rows, count, sampleSize(given, rows.columns().length));

        Blueprint blueprint;
        int size;
        try (Batch batch = reader.read(drawn.iterator(), drawn.size(), asked)) {
            blueprint =
                    (given.infers() ? given.withFeatures(batch.features(), batch) : given).remembering(batch.settled());
            size = sampleRows != null
                    ? drawn.size()
                    : Passes.sampleRows(blueprint.spec(), batch.classes().size());
            describe(blueprint, batch);
        }

        // The parts of timestamps and further classes leave room for fewer rows than the columns alone suggested.
        List<InternalRow> sample = new ArrayList<>(drawn.subList(0, Math.min(size, drawn.size())));
        if (sample.size() < count && (asked.hasLabels() || (asked.hasClasses() && asked.frequency() == null))) {
            String weight = asked.weight() != null ? asked.weight() : asked.frequency();
            sample.addAll(Sample.ofEachClass(
                    rows, sample, inputs.alias(given.target()), weight == null ? null : inputs.alias(weight)));
        }
        try (Batch batch = reader.read(sample.iterator(), sample.size(), settled(blueprint))) {
            if (batch.size() == 0) {
                throw noTargets(given);
            }
            report.accept("Learning a sample of " + batch.size() + " of the " + count + " rows.");
            return new Start(blueprint, new Passes(blueprint.spec(), batch));
        }
    }

    private void passOver(Start start, Dataset<?> frame) {
        Inputs inputs = new Inputs(frame, settled(start.blueprint()));
        Partitions partitions = new Partitions(inputs.of(frame), inputs.reader(frame, reading), start.blueprint());
        Partitions.Result first = null;
        while (!start.passes().isDone()) {
            Pass pass = start.passes().next();
            Partitions.Result result = partitions.summarise(pass);
            long rows = result.findings().rows();
            if (first == null) {
                first = result;
            } else if (rows != first.findings().rows()) {
                throw new Refusal("The first pass met " + first.findings().rows() + " rows and a later one " + rows
                        + ". Write the rows to a table that does not change meanwhile, and train on that.");
            }
            double loss = start.passes().step(result.findings());
            losses.add(loss);
            report.accept(String.format(
                    Locale.ROOT,
                    "Pass %d: %s %.6g over %d rows.",
                    losses.size(),
                    start.blueprint().spec().loss().measure().label(),
                    loss,
                    rows));
        }
        if (first != null && first.skipped() > 0) {
            warn("Skipped " + Text.count(first.skipped(), "row") + " with no value for the target"
                    + (reading.options().skip ? ", or that could not be read." : "."));
        }
    }

    /** Reads as the definition says, and infers nothing more, so that every partition reads alike. */
    static Schema settled(Blueprint blueprint) {
        return blueprint.schema(Purpose.EVALUATIONS, null);
    }

    /** Before the features are known, each column but the target is taken for one. */
    private int sampleSize(Blueprint given, int columns) {
        if (sampleRows != null) {
            int most = MOST_SAMPLE_CELLS / columns;
            if (sampleRows < LEAST_SAMPLE_ROWS || sampleRows > most) {
                throw new Refusal("'sampleRows' is " + sampleRows + "; for these columns, give a number from "
                        + LEAST_SAMPLE_ROWS + " to " + most + ".");
            }
            return sampleRows;
        }
        ModelSpec spec = given.spec();
        List<Feature> standIns = IntStream.range(1, columns)
                .mapToObj(column -> Feature.of("column " + column, FeatureType.NUMERIC))
                .toList();
        return Passes.sampleRows(given.infers() ? spec.withFeatures(standIns) : spec, 1);
    }

    private void describe(Blueprint blueprint, Batch sample) {
        List<Feature> features = blueprint.spec().features();
        report.accept("The features are "
                + features.stream()
                        .map(feature -> feature.name() + " (" + feature.type().label() + ")")
                        .collect(Collectors.joining(", "))
                + ".");
        if (features.stream().anyMatch(feature -> feature.type() == FeatureType.TIMESTAMP)) {
            report.accept(
                    "The model has \"time\": \"none\", so a timestamp is an ordinary feature and nothing is forecast.");
        }
        sample.warnings().forEach(warning -> warn("In the sample: " + Refusal.inSparksTerms(warning)));
    }

    private void warn(String warning) {
        warnings.add(warning);
        report.accept("Warning: " + warning);
    }

    private static Refusal noTargets(Blueprint given) {
        return new Refusal(
                "There is no row with a value for the target " + Text.quote(given.target()) + " that can be read.");
    }
}
