package io.fsgd.model.training;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.fsgd.learn.Learner;
import io.fsgd.model.CacheSettings;
import io.fsgd.model.Documents;
import io.fsgd.model.ModelException;
import io.fsgd.model.RetentionSettings;
import io.fsgd.model.cache.LiveModel;
import io.fsgd.model.cache.Loader;
import io.fsgd.model.cache.ModelView;
import io.fsgd.model.cache.ReadCache;
import io.fsgd.model.labels.LateLabels;
import io.fsgd.store.Head;
import io.fsgd.store.IdempotencyKeyStore;
import io.fsgd.store.IdempotencyKeyStore.Used;
import io.fsgd.store.PatchQueue;
import io.fsgd.store.SavedState;
import io.fsgd.store.StateStore;
import io.fsgd.table.Schema.Purpose;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Makes batches durable: learn, write, commit, and only then answer.
 *
 * <p>Small batches are learned first, by the learner in memory, and their patch is then committed in one statement that
 * takes effect only if the model has not moved on. All else happens in a transaction that holds the model's lock.
 *
 * <p>A learner is taken out of memory while it learns, and put back only when its commit is known to have succeeded. So
 * a failure of any kind, or a commit whose outcome is unknown, leaves the database as the only copy.
 */
@Component
public final class Committer {
    private final Cache<String, LiveModel> learners;
    private final TransactionTemplate transactions;
    private final StateStore states;
    private final PatchQueue patches;
    private final IdempotencyKeyStore keys;
    private final Loader loader;
    private final ReadCache readCache;
    private final AutomaticSnapshots snapshots;
    private final LateLabels lateLabels;
    private final Documents documents;
    private final Duration keyLifetime;
    private final Timer commitTime;
    private final Counter rowsLearned;

    /**
     * Batches that have been learned in memory, and are not durable yet.
     *
     * @param write null if they changed nothing
     * @param snapshot whether an automatic snapshot is due before them
     */
    private record Draft(
            Commit commit,
            LiveModel before,
            LiveModel after,
            ModelView view,
            SavedState.@Nullable Write write,
            boolean snapshot) {

        @SuppressWarnings("ReferenceEquality") // A commit keeps the instance unless it changes the definition.
        boolean redefines() {
            return after.blueprint() != before.blueprint();
        }
    }

    Committer(
            TransactionTemplate transactions,
            StateStore states,
            PatchQueue patches,
            IdempotencyKeyStore keys,
            Loader loader,
            ReadCache readCache,
            AutomaticSnapshots snapshots,
            LateLabels lateLabels,
            Documents documents,
            RetentionSettings retention,
            CacheSettings cache,
            MeterRegistry meters) {
        this.transactions = transactions;
        this.states = states;
        this.patches = patches;
        this.keys = keys;
        this.loader = loader;
        this.readCache = readCache;
        this.snapshots = snapshots;
        this.lateLabels = lateLabels;
        this.documents = documents;
        this.keyLifetime = retention.idempotencyKeys();
        this.learners = Caffeine.newBuilder()
                .maximumWeight(cache.writeBytes())
                .weigher((String name, LiveModel model) -> CacheSettings.weight(model.bytes()))
                .executor(Runnable::run)
                .build();
        this.commitTime = Timer.builder("fsgd.commit")
                .description("One commit, from its turn until its batches are durable")
                .register(meters);
        this.rowsLearned = Counter.builder("fsgd.rows.learned")
                .description("Rows learned and committed")
                .register(meters);
    }

    /** Completes every submission. Call it in the model's lane. */
    void commit(String name, List<Submission> group) {
        List<Submission> open = new ArrayList<>(group);
        while (!open.isEmpty()) {
            try {
                attempt(name, open);
                return;
            } catch (Commit.Spoiled spoiled) {
                if (spoiled.reason instanceof DataAccessException) {
                    fail(name, open, spoiled.reason);
                    return;
                }
                spoiled.submission.outcome().completeExceptionally(spoiled.reason);
                open.remove(spoiled.submission);
            } catch (RuntimeException | Error e) {
                fail(name, open, e);
                return;
            }
        }
    }

    /** Frees the memory of a model that was deleted or replaced. */
    public void forget(String name) {
        learners.invalidate(name);
    }

    private void attempt(String name, List<Submission> group) {
        Timer.Sample started = Timer.start();
        LiveModel kept = learners.asMap().remove(name);
        boolean optimistic = kept != null && needsNoLock(kept, group);
        Draft early = kept != null && optimistic ? learnUnlocked(kept, group) : null;
        Draft done = early != null && append(early)
                ? early
                : Objects.requireNonNull(
                        transactions.execute(status -> transact(name, group, optimistic ? null : kept, early)));
        started.stop(commitTime);
        rowsLearned.increment((double)
                (done.after().head().observations() - done.before().head().observations()));
        learners.put(name, done.after());
        // Even if nothing changed, since a retry may be the first to hear of a commit whose outcome was unknown.
        readCache.publish(done.after().head(), done.view());
        done.commit().acknowledge();
    }

    /** Whether the batches touch nothing in the database as they are learned, and cost little to learn again. */
    private boolean needsNoLock(LiveModel model, List<Submission> group) {
        for (Submission submission : group) {
            int rows = submission.batch().size();
            if (submission.purpose() != Purpose.OBSERVATIONS
                    || submission.options().claim() != null
                    || !submission
                            .batch()
                            .features()
                            .equals(model.blueprint().spec().features())
                    || rows == 0
                    || rows >= AutomaticSnapshots.ALWAYS_FROM_ROWS) {
                return false;
            }
        }
        return usedKeys(model.head(), group).isEmpty();
    }

    /** Null if a batch was refused: the model in memory may be outdated, so only the locked one can say that. */
    private @Nullable Draft learnUnlocked(LiveModel model, List<Submission> group) {
        try {
            Draft draft = learn(model, List.of(), group);
            return draft.commit().refusedAny() ? null : draft;
        } catch (Commit.Spoiled e) {
            return null;
        }
    }

    /** Commits a draft that is only a patch, unless another instance has come between. */
    private boolean append(Draft draft) {
        SavedState.Write write = draft.write();
        return write != null
                && !write.whole()
                && !draft.snapshot()
                && !draft.redefines()
                && patches.append(
                        draft.before().head(),
                        draft.after().head(),
                        write.bytes(),
                        draft.commit().newKeys(),
                        keyLifetime);
    }

    /** Locks the model, and uses the learner in memory or the early draft if that proves to be current. */
    private Draft transact(String name, List<Submission> group, @Nullable LiveModel kept, @Nullable Draft early) {
        Head head = loader.lock(name);
        Draft draft = early;
        if (draft == null || !draft.before().head().sameCommit(head)) {
            LiveModel before = kept != null && kept.head().sameCommit(head) ? kept : loader.load(name);
            draft = learn(before, usedKeys(head, group), group);
        }
        if (!draft.commit().newKeys().isEmpty()) {
            keys.save(head.id(), draft.commit().newKeys(), keyLifetime);
        }
        SavedState.Write write = draft.write();
        if (write != null) {
            if (draft.snapshot()) {
                snapshots.take(head);
            }
            LiveModel after = draft.after();
            states.save(
                    after.head(),
                    draft.redefines() ? documents.write(after.blueprint().definition()) : null,
                    write.bytes());
            if (draft.snapshot() || write.whole()) {
                states.prune(head.id());
            }
        }
        return draft;
    }

    private Draft learn(LiveModel before, List<Used> usedKeys, List<Submission> group) {
        Commit commit = new Commit(before, usedKeys, documents, lateLabels);
        group.forEach(commit::add);
        if (commit.largestBatch() == 0) {
            return new Draft(commit, before, before, ModelView.of(before), null, false);
        }
        Learner learner = commit.learner();
        SavedState.Write write = SavedState.next(before.saved(), learner.state());
        Instant snapshotClock = snapshots.due(before.head(), commit.largestBatch());
        Head head = before.head()
                .next(
                        commit.version(),
                        learner.observations(),
                        Objects.requireNonNullElse(snapshotClock, before.head().snapshotClock()),
                        write.whole());
        LiveModel after = new LiveModel(head, commit.blueprint(), write.saved(), learner);
        return new Draft(commit, before, after, ModelView.of(after), write, snapshotClock != null);
    }

    private List<Used> usedKeys(Head head, List<Submission> group) {
        List<String> asked = new ArrayList<>();
        for (Submission submission : group) {
            String key = submission.options().idempotencyKey();
            if (key != null) {
                asked.add(key);
            }
        }
        return asked.isEmpty() ? List.of() : keys.find(head.id(), asked);
    }

    private void fail(String name, List<Submission> group, Throwable cause) {
        if (cause instanceof ModelException refusal && refusal.kind() == ModelException.Kind.NOT_FOUND) {
            readCache.forget(name);
            forget(name);
        }
        readCache.doubt(name);
        group.forEach(submission -> submission.outcome().completeExceptionally(cause));
    }
}
