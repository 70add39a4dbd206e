package io.fsgd.model.training;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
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
import io.fsgd.store.StateStore;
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
 * Makes batches durable: lock, learn, write, commit, and only then answer.
 *
 * <p>A learner is taken out of memory for the transaction, and put back only when that is known to have committed. So
 * a failure of any kind, or a commit whose outcome is unknown, leaves the database as the only copy.
 */
@Component
public final class Committer {
    private final Cache<String, LiveModel> learners;
    private final TransactionTemplate transactions;
    private final StateStore states;
    private final IdempotencyKeyStore keys;
    private final Loader loader;
    private final ReadCache readCache;
    private final AutomaticSnapshots snapshots;
    private final LateLabels lateLabels;
    private final Documents documents;
    private final Duration keyLifetime;
    private final Timer commitTime;
    private final Counter rowsLearned;

    /** What a transaction leaves to do once it has committed. The view is null if readers have it. */
    private record Outcome(
            Commit commit, LiveModel model, @Nullable ModelView view, long rows) {}

    Committer(
            TransactionTemplate transactions,
            StateStore states,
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
                .description("One transaction, from asking for a model's lock until its batches are durable")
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

    /** Frees the memory of a model that was deleted. */
    public void forget(String name) {
        learners.invalidate(name);
    }

    private void attempt(String name, List<Submission> group) {
        Timer.Sample started = Timer.start();
        Outcome outcome = Objects.requireNonNull(transactions.execute(status -> transact(name, group)));
        started.stop(commitTime);
        rowsLearned.increment((double) outcome.rows());
        learners.put(name, outcome.model());
        if (outcome.view() != null) {
            readCache.publish(outcome.model().head(), outcome.view());
        }
        outcome.commit().acknowledge();
    }

    private Outcome transact(String name, List<Submission> group) {
        Head head = loader.lock(name);
        LiveModel kept = learners.asMap().remove(name);
        boolean current = kept != null && kept.head().sameCommit(head);
        LiveModel before = current ? Objects.requireNonNull(kept) : loader.load(name);
        Commit commit = new Commit(before, usedKeys(head, group), documents, lateLabels);
        group.forEach(commit::add);
        if (!commit.newKeys().isEmpty()) {
            keys.save(head.id(), commit.newKeys(), keyLifetime);
        }
        if (commit.largestBatch() == 0) {
            // A retry may be the first to learn of a commit whose outcome was unknown.
            return new Outcome(commit, before, current ? null : ModelView.of(before), 0);
        }
        Instant snapshotClock = snapshots.beforeBatch(head, before.state(), commit.largestBatch());
        LiveModel after = commit.result(snapshotClock);
        String definition =
                before.blueprint().infers() ? documents.write(after.blueprint().definition()) : null;
        states.save(after.head(), definition, before.state(), after.state());
        return new Outcome(commit, after, ModelView.of(after), after.head().observations() - head.observations());
    }

    private List<Used> usedKeys(Head head, List<Submission> group) {
        List<String> asked = group.stream()
                .map(submission -> submission.options().idempotencyKey())
                .filter(Objects::nonNull)
                .toList();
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
