package io.fsgd.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private long seconds;
    private final Backlog backlog =
            new Backlog(() -> Duration.ofSeconds(seconds).toNanos());

    @Test
    void aConsumerAtHalfThePaceOfItsProducerFallsBehindByHalfTheTime() {
        for (; seconds < 100; seconds++) {
            backlog.consumedTo(0, 5 * seconds);
            backlog.endsAt(0, 10 * (seconds + 1));
        }
        backlog.consumedTo(0, 500);

        assertThat(backlog.records()).isEqualTo(500);
        assertThat(backlog.longestWait()).hasSeconds(50);
    }

    @Test
    void anIdlePartitionHasNoWaitAndAnotherInstancesIsNotCounted() {
        backlog.consumedTo(0, 7);
        backlog.consumedTo(1, 0);
        for (int partition = 0; partition < 3; partition++) {
            backlog.endsAt(partition, 7);
        }
        seconds = 1000;
        assertThat(backlog.records()).isEqualTo(7);

        backlog.keepOnly(List.of(0));

        assertThat(backlog.records()).isZero();
        assertThat(backlog.longestWait()).isZero();
    }
}
