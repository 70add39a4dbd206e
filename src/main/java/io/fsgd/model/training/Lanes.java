package io.fsgd.model.training;

import io.fsgd.model.LimitSettings;
import io.fsgd.model.ModelException;
import io.fsgd.model.ModelException.Kind;
import io.fsgd.model.cache.ReadCache;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.TransactionException;

/**
 * Lets this instance's writers to one model take turns, so that they wait here and not on a database connection each.
 *
 * <p>Whoever is first in a lane commits on its own thread, taking along the small batches that queued behind it. A
 * lone writer therefore never waits for company, and the busier a model is, the more batches share a commit.
 */
@Component
public final class Lanes {
    /** A shared commit learns at most this many rows, so that no batch waits long for the others. */
    private static final int SHARED_ROWS = 5000;

    /** A model may have this many places for each that is free. A stalled one thus leaves a quarter of them to others. */
    private static final int PLACES_PER_FREE_PLACE = 3;

    private final Map<String, Deque<Turn>> lanes = new HashMap<>();
    private final ReadCache readCache;
    private final int maxWaiting;
    private int waiting;

    private static final class Turn {
        final @Nullable Submission submission;
        final Semaphore signal = new Semaphore(0);
        /** Published by {@link #signal}. */
        boolean served;

        Turn(@Nullable Submission submission) {
            this.submission = submission;
        }
    }

    Lanes(LimitSettings limits, ReadCache readCache) {
        this.readCache = readCache;
        maxWaiting = limits.waitingWrites();
    }

    /** Returns when {@code commit} has run, on this thread or another, on a group that holds the submission. */
    void share(String name, Submission submission, Consumer<List<Submission>> commit) {
        Turn turn = await(name, submission);
        if (!turn.served) {
            List<Submission> group = group(name);
            try {
                commit.accept(group);
            } finally {
                leave(name, group.size());
            }
        }
    }

    /** Runs a change that shares its turn with nothing. */
    public <T> T alone(String name, Supplier<T> change) {
        await(name, null);
        try {
            return change.get();
        } catch (DataAccessException | TransactionException e) {
            readCache.doubt(name);
            throw e;
        } finally {
            leave(name, 1);
        }
    }

    private Turn await(String name, @Nullable Submission submission) {
        Turn turn = new Turn(submission);
        if (!enter(name, turn)) {
            // Giving up would leave the caller unable to say whether its batch was learned.
            turn.signal.acquireUninterruptibly();
        }
        return turn;
    }

    /** Whether the turn is first in its lane. */
    private synchronized boolean enter(String name, Turn turn) {
        if (waiting >= maxWaiting) {
            throw new ModelException(
                    Kind.BUSY,
                    maxWaiting + " writes are waiting already (fsgd.limits.waiting-writes). Try again in a moment.");
        }
        Deque<Turn> lane = lanes.computeIfAbsent(name, key -> new ArrayDeque<>());
        if (lane.size() >= (long) PLACES_PER_FREE_PLACE * (maxWaiting - waiting)) {
            throw new ModelException(
                    Kind.BUSY,
                    lane.size() + " writes are waiting for this model already, which is its share of"
                            + " fsgd.limits.waiting-writes. Try again in a moment.");
        }
        waiting++;
        lane.add(turn);
        return lane.size() == 1;
    }

    private synchronized List<Submission> group(String name) {
        List<Submission> group = new ArrayList<>();
        long rows = 0;
        for (Turn turn : Objects.requireNonNull(lanes.get(name))) {
            if (turn.submission == null) {
                break;
            }
            rows += turn.submission.batch().size();
            if (rows > SHARED_ROWS && !group.isEmpty()) {
                break;
            }
            group.add(turn.submission);
        }
        return group;
    }

    private synchronized void leave(String name, int turns) {
        Deque<Turn> lane = Objects.requireNonNull(lanes.get(name));
        List<Turn> served = new ArrayList<>(turns);
        while (served.size() < turns) {
            served.add(lane.remove());
        }
        waiting -= turns;
        if (lane.isEmpty()) {
            lanes.remove(name);
        } else {
            lane.element().signal.release();
        }
        for (Turn turn : served) {
            turn.served = true;
            turn.signal.release();
        }
    }
}
