package io.fsgd.store.embedded;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Starts the embedded server on another thread before any ordinary bean is made, so that the two waits overlap. */
final class EarlyStart implements BeanFactoryPostProcessor, DisposableBean {
    private static final long POLL_NANOS = 10_000_000;

    private final CompletableFuture<EmbeddedDatabase> database;

    EarlyStart(EmbeddedSettings settings) {
        database = CompletableFuture.supplyAsync(
                () -> EmbeddedDatabase.open(settings), task -> new Thread(task, "embedded-postgres").start());
    }

    /** Does nothing. Being a post-processor is what has this bean made first. */
    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {}

    EmbeddedDatabase await() {
        awaitOutcome();
        try {
            return database.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Stops the server, also when the service failed to start before anything asked for it. */
    @Override
    public void destroy() throws IOException {
        awaitOutcome();
        if (!database.isCompletedExceptionally()) {
            database.join().close();
        }
    }

    /**
     * Spring takes a starting thread that waits with no time limit for stuck. A SIGTERM would then close no bean, and
     * leave the server running.
     */
    private void awaitOutcome() {
        while (!database.isDone()) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
