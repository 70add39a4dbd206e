package io.fsgd.model.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.fsgd.learn.Learner;
import io.fsgd.model.CacheSettings;
import io.fsgd.model.LimitSettings;
import io.fsgd.model.ModelException;
import io.fsgd.model.ModelException.Kind;
import io.fsgd.model.Names;
import io.fsgd.model.cache.LiveModel;
import io.fsgd.model.cache.Loader;
import io.fsgd.model.cache.ModelView;
import io.fsgd.model.cache.ReadCache;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.training.AutomaticSnapshots;
import io.fsgd.model.training.Lanes;
import io.fsgd.store.Head;
import io.fsgd.store.ModelEntity;
import io.fsgd.store.SnapshotEntity;
import io.fsgd.store.SnapshotRepository;
import io.fsgd.store.SnapshotSummary;
import io.fsgd.store.StateStore;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Takes, lists, restores and deletes the saved states of models. */
@Service
public final class Snapshots {
    /** Snapshots that answer questions get this fraction of the read cache's size, on top of it. */
    private static final int CACHE_DIVISOR = 8;

    private final SnapshotRepository snapshots;
    private final StateStore states;
    private final TransactionTemplate transactions;
    private final Models models;
    private final Loader loader;
    private final Lanes lanes;
    private final ReadCache readCache;
    private final AutomaticSnapshots automatic;
    private final int maxNamed;
    private final Cache<SnapshotSummary, ModelView> views;

    Snapshots(
            SnapshotRepository snapshots,
            StateStore states,
            TransactionTemplate transactions,
            Models models,
            Loader loader,
            Lanes lanes,
            ReadCache readCache,
            AutomaticSnapshots automatic,
            LimitSettings limits,
            CacheSettings cache) {
        this.snapshots = snapshots;
        this.states = states;
        this.transactions = transactions;
        this.models = models;
        this.loader = loader;
        this.lanes = lanes;
        this.readCache = readCache;
        this.automatic = automatic;
        this.maxNamed = limits.snapshots();
        this.views = Caffeine.newBuilder()
                .maximumWeight(cache.readBytes() / CACHE_DIVISOR)
                .weigher((SnapshotSummary key, ModelView view) -> CacheSettings.weight(view.bytes()))
                .build();
    }

    /** Newest first. */
    public List<Snapshot> list(String name) {
        return snapshots.findByModelIdOrderByIdDesc(models.find(name).head().id()).stream()
                .map(Snapshot::of)
                .toList();
    }

    public Snapshot take(String name, @Nullable String wanted) {
        String label = Names.check("label", wanted);
        if (label.startsWith(AutomaticSnapshots.PREFIX)) {
            throw ModelException.invalid("Labels that start with '" + AutomaticSnapshots.PREFIX
                    + "' are kept for the service's own snapshots. Choose another.");
        }
        return lanes.alone(name, () -> Objects.requireNonNull(transactions.execute(status -> save(name, label))));
    }

    /** Replaces the model's state, which is itself kept as an automatic snapshot. */
    public ModelDescription restore(String name, String label) {
        return lanes.alone(name, () -> {
            LiveModel restored = Objects.requireNonNull(transactions.execute(status -> replace(name, label)));
            readCache.publish(restored.head(), ModelView.of(restored));
            return models.describe(name);
        });
    }

    public void delete(String name, String label) {
        long id = models.find(name).head().id();
        if (!Names.valid(label) || snapshots.deleteByLabel(id, label) == 0) {
            throw missing(name, label);
        }
    }

    public ModelView view(String name, String label) {
        ModelEntity model = models.find(name);
        return views.get(find(name, model.head(), label), snapshot -> {
            Blueprint blueprint = loader.blueprint(name, model.definition());
            Learner learner = learner(blueprint, snapshot, state(name, snapshot));
            return new ModelView(snapshot.modelId(), snapshot.version(), blueprint, learner);
        });
    }

    private Snapshot save(String name, String label) {
        Head head = loader.lock(name);
        if (snapshots.findByModelIdAndLabel(head.id(), label).isPresent()) {
            throw new ModelException(
                    Kind.CONFLICT,
                    "Model '" + name + "' has a snapshot '" + label + "' already. Choose another label, or delete it.");
        }
        if (snapshots.countByModelIdAndAutomaticFalse(head.id()) >= maxNamed) {
            throw ModelException.invalid("Model '" + name + "' has " + maxNamed
                    + " named snapshots, which is the limit (fsgd.limits.snapshots). Delete one first.");
        }
        Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);
        SnapshotEntity snapshot =
                new SnapshotEntity(head, label, false, loader.load(name).state(), now);
        return Snapshot.of(snapshots.save(snapshot).summary());
    }

    private LiveModel replace(String name, String label) {
        Head head = loader.lock(name);
        SnapshotSummary snapshot = find(name, head, label);
        StateStore.Stored stored = loader.stored(name);
        Blueprint blueprint = loader.blueprint(name, stored.definition());
        byte[] state = state(name, snapshot);
        Learner learner = learner(blueprint, snapshot, state);
        if (Loader.intact(stored.state())) {
            automatic.take(head, stored.state());
        }
        Head next = head.next(head.version() + 1, snapshot.observations(), head.snapshotClock());
        states.save(next, null, new byte[0], state);
        return new LiveModel(next, blueprint, state, learner);
    }

    private SnapshotSummary find(String name, Head head, String label) {
        return Optional.of(label)
                .filter(Names::valid)
                .flatMap(valid -> snapshots.findByModelIdAndLabel(head.id(), valid))
                .orElseThrow(() -> missing(name, label));
    }

    private byte[] state(String name, SnapshotSummary snapshot) {
        return snapshots
                .findById(snapshot.id())
                .orElseThrow(() -> missing(name, snapshot.label()))
                .state();
    }

    private static @Nullable Learner learner(Blueprint blueprint, SnapshotSummary snapshot, byte[] state) {
        return Loader.learner(
                blueprint,
                state,
                snapshot.observations(),
                "snapshot '" + snapshot.label() + "' of model '" + blueprint.name() + "'",
                "Use another snapshot.");
    }

    private static ModelException missing(String name, String label) {
        return new ModelException(
                Kind.NOT_FOUND,
                "Model '" + name + "' has no snapshot " + Names.quote(label) + ". GET /api/v1/models/" + name
                        + "/snapshots lists them.");
    }
}
