package io.fsgd.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;

import io.fsgd.model.definition.Blueprint;
import io.fsgd.store.codec.StateCodec;
import io.fsgd.store.codec.StateJson;
import io.fsgd.table.Schema;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.UUID;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * A trained model as a stage of Spark ML. It adds the service's predictions to a data frame: a number on the response
 * scale, or for several classes the most probable one and a map of their probabilities.
 */
public final class AdditiveModel extends Model<AdditiveModel> implements MLWritable {
    private static final long serialVersionUID = 1;
    private static final String EXPORT_FILE = "/model.json";

    private final String uid;
    private final Shared shared;
    private byte[] export = {};
    private String definition = "";

    /** Without the training rows, which no prediction needs. */
    private byte[] state = {};

    private List<Double> losses = List.of();
    private List<String> warnings = List.of();

    /** For Spark's reader alone, which makes an empty stage before it fills it. */
    public AdditiveModel(String uid) {
        this.uid = uid;
        shared = new Shared(uid);
        shared.setDefaults(this);
    }

    AdditiveModel(String uid, Trained trained) {
        this(uid);
        export = trained.export();
        definition = Definitions.write(trained.blueprint());
        state = StateCodec.encode(trained.learner().stateWithoutRows());
        losses = List.copyOf(trained.losses());
        warnings = List.copyOf(trained.warnings());
    }

    public static MLReader<AdditiveModel> read() {
        return new MLReader<>() {
            @Override
            public AdditiveModel load(String path) {
                AdditiveModel model = new DefaultParamsReader<AdditiveModel>()
                        .session(sparkSession())
                        .load(path);
                try {
                    model.open(new Files(sc().hadoopConfiguration()).read(path + EXPORT_FILE));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                return model;
            }
        };
    }

    public static AdditiveModel load(String path) {
        return read().load(path);
    }

    private void open(byte[] document) {
        JsonNode parts = JsonMapper.shared().readTree(document);
        export = document;
        definition = parts.required("definition").toString();
        Blueprint blueprint = Definitions.read(definition);
        state = StateCodec.encode(blueprint
                .method()
                .restore(blueprint.spec(), StateJson.fromJson(parts.required("state")))
                .stateWithoutRows());
    }

    /** Saves the parameters as any stage does, and the export beside them as {@code model.json}. */
    @Override
    public MLWriter write() {
        return new DefaultParamsWriter(this) {
            @Override
            public void saveImpl(String path) {
                super.saveImpl(path);
                try {
                    new Files(sc().hadoopConfiguration()).write(path + EXPORT_FILE, export);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
    }

    /** The JSON document that a service imports. */
    public String exportJson() {
        return new String(export, UTF_8);
    }

    /** The loss over all the rows in each pass, as the metrics measure it. It is empty if the model was loaded. */
    public List<Double> losses() {
        return losses;
    }

    /** What the training had to say. It is empty if the model was loaded. */
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String uid() {
        return uid;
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

    public AdditiveModel setPredictionCol(String name) {
        set(predictionCol(), name);
        return this;
    }

    public AdditiveModel setProbabilityCol(String name) {
        set(probabilityCol(), name);
        return this;
    }

    @Override
    public Dataset<Row> transform(Dataset<?> rows) {
        StructType result = transformSchema(rows.schema());
        Inputs inputs = new Inputs(rows, Definitions.read(definition).schema(Schema.Purpose.PREDICTIONS, null));
        Dataset<Row> withInputs = rows.select(col("*"), struct(inputs.columns()).as("inputs-" + UUID.randomUUID()));
        Scorer scorer = new Scorer(
                definition,
                JavaSparkContext.fromSparkContext(rows.sparkSession().sparkContext())
                        .broadcast(state),
                inputs.reader(rows, shared.reading(this).forPredictions()),
                inputs.of(rows).schema());
        return withInputs.mapPartitions(scorer, Encoders.row(result));
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return shared.withPredictions(this, schema, Definitions.read(definition));
    }

    @Override
    public AdditiveModel copy(ParamMap extra) {
        AdditiveModel copy = new AdditiveModel(uid);
        copy.export = export;
        copy.definition = definition;
        copy.state = state;
        copy.losses = losses;
        copy.warnings = warnings;
        return copyValues(copy, extra).setParent(parent());
    }
}
