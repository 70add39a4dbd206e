package io.fsgd.learn.kernel;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/**
 * Internal. Shares independent tasks among the processor's cores. The caller chooses the tasks whatever the number of
 * cores, and each writes only its own results, so the bits are those that one core would give.
 */
public final class Parallel {
    /** Work of fewer simple operations than this does not repay waking another thread. */
    private static final double MIN_WORK = 150_000;

    private static final int HELPERS = Math.min(Runtime.getRuntime().availableProcessors() - 1, 3);

    private Parallel() {}

    /** Runs a task while another core takes one of about {@code work} simple operations. Both have ended on return. */
    public static void beside(double work, Runnable other, Runnable task) {
        if (work < MIN_WORK || HELPERS == 0) {
            other.run();
            task.run();
            return;
        }
        AtomicBoolean taken = new AtomicBoolean();
        Runnable once = () -> {
            if (!taken.getAndSet(true)) {
                other.run();
            }
        };
        ForkJoinTask<?> helper = ForkJoinPool.commonPool().submit(once);
        try {
            task.run();
            once.run();
        } finally {
            await(helper);
        }
    }

    /** Runs the tasks from 0 to {@code count}, which take about {@code work} simple operations in all. */
    public static void run(int count, double work, IntConsumer task) {
        if (work < MIN_WORK || count < 2 || ForkJoinTask.inForkJoinPool()) {
            for (int i = 0; i < count; i++) {
                task.accept(i);
            }
            return;
        }
        AtomicInteger next = new AtomicInteger();
        Runnable drain = () -> {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                task.accept(i);
            }
        };
        ForkJoinTask<?>[] helpers = new ForkJoinTask<?>[Math.min(HELPERS, count - 1)];
        for (int h = 0; h < helpers.length; h++) {
            helpers[h] = ForkJoinPool.commonPool().submit(drain);
        }
        try {
            drain.run();
        } finally {
            for (ForkJoinTask<?> helper : helpers) {
                await(helper);
            }
        }
    }

    /** A helper that has not begun has nothing left to do, and need not be waited for. */
    private static void await(ForkJoinTask<?> helper) {
        if (!helper.tryUnfork()) {
            helper.join();
        }
    }
}
