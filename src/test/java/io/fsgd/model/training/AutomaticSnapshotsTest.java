package io.fsgd.model.training;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.store.SnapshotSummary;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AutomaticSnapshotsTest {

    @Test
    void aWeekOfOneAMinuteLeavesTheLatestAndTheStartsOfRecentHoursAndDays() {
        List<SnapshotSummary> kept = new ArrayList<>();
        int last = 7 * 1440 + 630;
        for (int minute = 0; minute <= last; minute++) {
            kept.add(0, new SnapshotSummary(minute, 1, "", true, 0, 0, Instant.ofEpochSecond(60L * minute)));
            List<Long> surplus = AutomaticSnapshots.surplus(kept, 5);
            kept.removeIf(snapshot -> surplus.contains(snapshot.id()));
        }
        assertThat(kept)
                .map(snapshot -> (int) (last - snapshot.id()))
                .containsExactly(0, 1, 2, 3, 4, 30, 90, 150, 630, 630 + 1440, 630 + 2880);
    }
}
