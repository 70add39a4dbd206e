package io.fsgd.model.cache;

import io.fsgd.learn.Learner;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.metrics.Metrics;
import io.fsgd.learn.metrics.Scorecard;
import io.fsgd.model.ModelException;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.table.Schema;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A model at one version, as readers see it. Immutable. */
public final class ModelView {
    private static final int BYTES_PER_CURVE_POINT = 48;

    private final long id;
    private final long version;
    private final Blueprint blueprint;
    private final Schema querySchema;
    private final @Nullable Trained trained;

    private record Trained(Predictor predictor, Metrics metrics, long observations) {}

    public ModelView(long id, long version, Blueprint blueprint, @Nullable Learner learner) {
        this.id = id;
        this.version = version;
        this.blueprint = blueprint;
        this.querySchema = blueprint.schema(Schema.Purpose.PREDICTIONS, null);
        this.trained =
                learner == null ? null : new Trained(learner.predictor(), learner.metrics(), learner.observations());
    }

    public static ModelView of(LiveModel model) {
        return new ModelView(model.head().id(), model.head().version(), model.blueprint(), model.learner());
    }

    public long version() {
        return version;
    }

    public long observations() {
        return trained == null ? 0 : trained.observations();
    }

    /** Refused while the model has no observations. */
    public Predictor predictor() {
        if (trained == null) {
            throw ModelException.untrained(blueprint.name());
        }
        return trained.predictor();
    }

    public Metrics metrics() {
        return trained == null ? new Scorecard(blueprint.spec().loss()).metrics(Map.of()) : trained.metrics();
    }

    public long id() {
        return id;
    }

    public Blueprint blueprint() {
        return blueprint;
    }

    /** A definition changes only when the model is re-created or first given its features. */
    public boolean sameDefinition(ModelView other) {
        return id == other.id && blueprint.infers() == other.blueprint.infers();
    }

    public Schema querySchema() {
        return querySchema;
    }

    /** Roughly the heap that this holds. */
    public long bytes() {
        return trained == null
                ? blueprint.bytes()
                : blueprint.bytes()
                        + trained.predictor().bytes()
                        + (long) BYTES_PER_CURVE_POINT
                                * trained.metrics().curve().size();
    }
}
