package io.fsgd.spark;

import io.fsgd.model.definition.Blueprint;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Trains a model as a stage of Spark ML. It reads the columns that its definition names, just as they are, so it needs no
 * indexer or assembler before it. What it cannot use, it refuses with a {@link Refusal}.
 */
public final class AdditiveEstimator extends Estimator<AdditiveModel> implements DefaultParamsWritable {
    private static final long serialVersionUID = 1;
    private static final Logger LOG = LoggerFactory.getLogger(AdditiveEstimator.class);

    private final String uid;
    private final Param<String> definition;
    private final IntParam sampleRows;
    private final Shared shared;

    public AdditiveEstimator() {
        this(Identifiable.randomUID("fsgd"));
    }

    public AdditiveEstimator(String uid) {
        this.uid = uid;
        definition = new Param<>(uid, "definition", "the model's definition, as the JSON that the service takes");
        sampleRows = new IntParam(uid, "sampleRows", "how many rows the driver learns by itself");
        shared = new Shared(uid);
        shared.setDefaults(this);
    }

    public static MLReader<AdditiveEstimator> read() {
        return new DefaultParamsReader<>();
    }

    public static AdditiveEstimator load(String path) {
        return read().load(path);
    }

    @Override
    public String uid() {
        return uid;
    }

    public Param<String> definition() {
        return definition;
    }

    public IntParam sampleRows() {
        return sampleRows;
    }

    public Param<String> readOptions() {
        return shared.readOptions();
    }

    public Param<String> predictionCol() {
        return shared.predictionCol();
    }

    public Param<String> probabilityCol() {
        return shared.probabilityCol();
    }

    public AdditiveEstimator setDefinition(String json) {
        set(definition, json);
        return this;
    }

    public AdditiveEstimator setSampleRows(int rows) {
        set(sampleRows.w(rows));
        return this;
    }

    /** Takes the options as the query of a URL has them, such as {@code onError=skip&dateOrder=dmy}. */
    public AdditiveEstimator setReadOptions(String options) {
        set(readOptions(), options);
        return this;
    }

    public AdditiveEstimator setPredictionCol(String name) {
        set(predictionCol(), name);
        return this;
    }

    public AdditiveEstimator setProbabilityCol(String name) {
        set(probabilityCol(), name);
        return this;
    }

    @Override
    public AdditiveModel fit(Dataset<?> rows) {
        transformSchema(rows.schema());
        Trained trained = Refusal.unwrapping(() -> {
            Integer sample = isSet(sampleRows) ? (Integer) getOrDefault(sampleRows) : null;
            return new Trainer(shared.reading(this), sample, LOG::info).train(blueprint(), rows);
        });
        return copyValues(new AdditiveModel(uid, trained).setParent(this), ParamMap.empty());
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return shared.withPredictions(this, schema, Refusal.unwrapping(this::blueprint));
    }

    @Override
    public AdditiveEstimator copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    private Blueprint blueprint() {
        if (!isSet(definition)) {
            throw new Refusal("The estimator has no definition; give one with setDefinition.");
        }
        return Definitions.ofNew(getOrDefault(definition));
    }
}
