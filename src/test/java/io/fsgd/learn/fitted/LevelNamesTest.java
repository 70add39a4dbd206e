package io.fsgd.learn.fitted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.learn.InvalidStateException;
import io.fsgd.learn.State;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LevelNamesTest {
    private static List<String> names(int count) {
        return IntStream.range(0, count).mapToObj(n -> "L" + n).toList();
    }

    @Test
    void listsThatGrowFromOneDoNotSeeEachOthersLevels() {
        LevelNames base = LevelNames.of(List.of("a", "b", "a"));
        LevelNames one = base.plus(List.of("c", "b"));
        LevelNames other = base.plus(List.of("d", "c"));

        assertThat(base.find("c")).isEqualTo(LevelNames.UNKNOWN);
        assertThat(one.names()).containsExactly("a", "b", "c");
        assertThat(one.slot("d")).isEqualTo(Input.OTHER);
        assertThat(other.names()).containsExactly("a", "b", "d", "c");
        assertThat(other.find("c")).isEqualTo(3);
    }

    @Test
    void levelsComeOneByOneUpToTheCapAndAreRestored() {
        LevelNames levels = LevelNames.NONE;
        for (String name : names(LevelNames.CAP + 5)) {
            levels = levels.plus(List.of(name));
        }

        assertThat(LevelNames.restore(levels.chunks()).names()).isEqualTo(names(LevelNames.CAP));
        assertThat(levels.find("L99999")).isEqualTo(99_999);
        assertThat(levels.find("L100000")).isEqualTo(LevelNames.UNKNOWN);
    }

    @Test
    void aNewLevelChangesOnlyTheLastChunk() {
        LevelNames levels = LevelNames.of(names(1000));
        List<State> before = levels.chunks();
        List<State> after = levels.plus(List.of("new")).chunks();

        assertThat(IntStream.range(0, after.size()).filter(i -> !after.get(i).equals(before.get(i))))
                .containsExactly(after.size() - 1);
    }

    @Test
    void aSavedLevelThatIsDoubledIsRefused() {
        State chunk = LevelNames.of(List.of("a")).chunks().get(0);

        assertThatThrownBy(() -> LevelNames.restore(List.of(chunk, chunk))).isInstanceOf(InvalidStateException.class);
    }
}
