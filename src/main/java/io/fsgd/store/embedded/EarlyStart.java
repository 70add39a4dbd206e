package io.fsgd.store.embedded;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Starts the embedded server on another thread before any ordinary bean is made, so that the two waits overlap. */
final class EarlyStart implements BeanFactoryPostProcessor, DisposableBean {
    private final CompletableFuture<EmbeddedDatabase> database;

    EarlyStart(EmbeddedSettings settings) {
        database = CompletableFuture.supplyAsync(
                () -> EmbeddedDatabase.open(settings), task -> new Thread(task, "embedded-postgres").start());
    }

    /** Does nothing. Being a post-processor is what has this bean made first. */
    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {}

    EmbeddedDatabase await() {
        try {
            return database.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Stops the server, also when the service failed to start before anything asked for it. */
    @Override
    public void destroy() throws IOException {
        if (database.handle((started, failure) -> failure == null).join()) {
            database.join().close();
        }
    }
}
