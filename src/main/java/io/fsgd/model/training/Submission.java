package io.fsgd.model.training;

import io.fsgd.model.cache.ModelView;
import io.fsgd.table.Batch;
import io.fsgd.table.Schema;
import java.util.concurrent.CompletableFuture;

/**
 * A batch that has been read and checked, and waits for its commit.
 *
 * @param readFor the model whose definition the rows were read by
 * @param digest of the body, if the batch has an idempotency key; else empty
 * @param outcome completed when the transaction has ended
 */
record Submission(
        ModelView readFor,
        Schema.Purpose purpose,
        Batch batch,
        TrainOptions options,
        String digest,
        CompletableFuture<Receipt> outcome) {}
