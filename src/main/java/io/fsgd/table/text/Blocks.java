package io.fsgd.table.text;

import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A bounded stock of native memory that requests borrow in blocks. Memory that was touched before costs a fraction of
 * fresh heap or of a file's pages, and the collector never copies it. Blocks that lie idle are left to the collector.
 */
public final class Blocks {
    public static final int BYTES = 256 << 10;
    static final Blocks SHARED =
            new Blocks(Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 8));

    private final Deque<SoftReference<ByteBuffer>> idle = new ArrayDeque<>();
    private long available;

    Blocks(long bytes) {
        available = bytes / BYTES;
    }

    /** An empty block, whose bytes are whatever its last borrower left; null if all are lent. */
    synchronized @Nullable ByteBuffer borrow() {
        if (available == 0) {
            return null;
        }
        ByteBuffer block = null;
        while (block == null) {
            block = idle.isEmpty()
                    ? ByteBuffer.allocateDirect(BYTES)
                    : idle.pop().get();
        }
        available--;
        return block.clear();
    }

    synchronized void giveBack(ByteBuffer block) {
        idle.push(new SoftReference<>(block));
        available++;
    }
}
