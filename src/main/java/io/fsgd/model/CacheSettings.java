package io.fsgd.model;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/**
 * The heap given to copies of models.
 *
 * @param readSize for answering; a quarter of the heap by default
 * @param writeSize for learners between batches; an eighth of the heap by default
 */
@ConfigurationProperties("fsgd.cache")
public record CacheSettings(
        @Nullable DataSize readSize, @Nullable DataSize writeSize) {

    public long readBytes() {
        return readSize == null ? Runtime.getRuntime().maxMemory() / 4 : readSize.toBytes();
    }

    public long writeBytes() {
        return writeSize == null ? Runtime.getRuntime().maxMemory() / 8 : writeSize.toBytes();
    }

    /** Bytes as a cache's weight. */
    public static int weight(long bytes) {
        return (int) Math.min(Integer.MAX_VALUE, bytes);
    }
}
