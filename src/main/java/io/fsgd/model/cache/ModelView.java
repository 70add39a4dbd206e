package io.fsgd.model.cache;

import io.fsgd.learn.Learner;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.metrics.Metrics;
import io.fsgd.learn.metrics.Scorecard;
import io.fsgd.model.ModelException;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.table.Schema;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** A model at one version, as readers see it. Immutable; what only readers need is built when one asks. */
public final class ModelView {
    /** About what the metrics of a long stream hold. */
    private static final int METRICS_BYTES = 6000;

    /** What the samples that are kept to find drift hold for each feature, once they are full. */
    private static final int DRIFT_BYTES = 4096;

    private final long id;
    private final long version;
    private final Blueprint blueprint;
    private final Supplier<Schema> querySchema;
    private final @Nullable Trained trained;

    private record Trained(Predictor predictor, Supplier<Metrics> metrics, long observations) {}

    public ModelView(long id, long version, Blueprint blueprint, @Nullable Learner learner) {
        this.id = id;
        this.version = version;
        this.blueprint = blueprint;
        this.querySchema = SingletonSupplier.of(() -> blueprint.schema(Schema.Purpose.PREDICTIONS, null));
        this.trained = learner == null
                ? null
                : new Trained(
                        learner.predictor(), SingletonSupplier.of(learner.deferredMetrics()), learner.observations());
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
        return trained == null
                ? new Scorecard(blueprint.spec().loss()).metrics(Map.of())
                : trained.metrics().get();
    }

    public long id() {
        return id;
    }

    public Blueprint blueprint() {
        return blueprint;
    }

    /** Whether both read rows in the same way, for the same model. */
    public boolean sameDefinition(ModelView other) {
        return id == other.id && blueprint.definition().equals(other.blueprint.definition());
    }

    public Schema querySchema() {
        return querySchema.get();
    }

    /** Roughly the heap that this holds. */
    public long bytes() {
        long samples = Math.min(DRIFT_BYTES, 2 * observations())
                * blueprint.spec().features().size();
        return blueprint.bytes() + (trained == null ? 0 : trained.predictor().bytes() + METRICS_BYTES + samples);
    }
}
