package io.fsgd.learn.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScheduleTest {

    @Test
    void exactPowersRoundAsTheWholeNumbersThatTheyAre() {
        Schedule down = new FixedSchedule(3, 1, 2);
        Schedule up = new ThreeStageSchedule(1, 5, 1, 2);
        for (int size = 2; size <= 60; size++) {
            long i = (long) size * size * size * size * size;
            assertThat(down.terms(i - 1, 1, 2)).isEqualTo(size - 1);
            assertThat(down.terms(i, 1, 2)).isEqualTo(size);
            assertThat(up.terms(i, 1, 2)).isEqualTo(size);
            assertThat(up.terms(i + 1, 1, 2)).isEqualTo(size + 1);
        }
    }

    /** The paper gives rows 161 to 239 for this case. */
    @Test
    void stageTwoSpansTheRowsThatThePaperStates() {
        Schedule schedule = new ThreeStageSchedule(1, 5, 0.5, 2);
        assertThat(schedule.step(160, 80)).isZero();
        assertThat(schedule.terms(160, 80, 2)).isZero();
        assertThat(schedule.step(161, 80)).isEqualTo(1.0 / 161);
        assertThat(schedule.terms(161, 80, 2)).isEqualTo(2);
        assertThat(schedule.step(239, 80)).isEqualTo(1.0 / 239);
        assertThat(schedule.step(240, 80)).isEqualTo(5.0 / 240);
    }

    @Test
    void withFewFeaturesStageOneRunsStraightIntoStageThree() {
        Schedule schedule = new ThreeStageSchedule(1, 5, 0.5, 2);
        assertThat(schedule.step(10, 5)).isZero();
        assertThat(schedule.step(11, 5)).isEqualTo(5.0 / 11);
    }

    @Test
    void aFeatureWithItsOwnSmoothnessNeverLosesTermsBetweenStages() {
        Schedule schedule = new ThreeStageSchedule(1, 5, 2, 0.5);
        for (double s : new double[] {0.3, 0.5, 8}) {
            assertThat(IntStream.range(1, 2000)
                            .map(i -> schedule.terms(i, 30, s))
                            .toArray())
                    .isSorted();
        }
    }
}
