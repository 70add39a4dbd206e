package io.fsgd.model.transfer;

import io.fsgd.model.ModelException;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.stereotype.Component;

/**
 * Lets one export or import at a time hold a model in memory, so that many at once need no more heap than one. Their
 * documents wait in temporary files, so a slow client holds up nobody.
 */
@Component
final class Turns {
    private static final int MAX_WAITING = 64;

    private final Semaphore places = new Semaphore(MAX_WAITING);
    private final ReentrantLock turn = new ReentrantLock(true);

    interface Work<T> {
        T run() throws IOException;
    }

    <T> T take(Work<T> work) throws IOException {
        if (!places.tryAcquire()) {
            throw new ModelException(
                    ModelException.Kind.BUSY, MAX_WAITING + " exports and imports are waiting. Try again in a moment.");
        }
        turn.lock();
        try {
            return work.run();
        } finally {
            turn.unlock();
            places.release();
        }
    }
}
