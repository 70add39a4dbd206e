package io.fsgd.store.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.learn.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StatePatchTest {

    @Test
    void aChainOfPatchesGivesEachStateBackBitForBit() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            State state = States.random(seed);
            List<byte[]> records = new ArrayList<>(List.of(StateCodec.encode(state)));
            for (int step = 0; step < 8; step++) {
                State next = random.nextInt(8) == 0 ? States.random(random.nextLong()) : changed(state, random);
                append(records, state, next);
                state = next;
                assertThat(StateCodec.encode(StatePatch.replay(records)))
                        .as("seed %d, step %d", seed, step)
                        .isEqualTo(StateCodec.encode(state));
            }
        }
    }

    @Test
    void aPatchHoldsOnlyWhatChangedWhenAWindowOfChunksMovesOn() {
        Random random = new Random(1);
        List<State> chunks = IntStream.range(0, 100)
                .mapToObj(i -> new State().put("rows", random.doubles(1000).toArray()))
                .toList();
        List<State> moved = new ArrayList<>(chunks.subList(1, 99));
        moved.add(new State().put("rows", Arrays.copyOf(chunks.get(99).numbers("rows"), 1010)));

        byte[] patch = StatePatch.between(
                new State().putChildren("chunks", chunks), new State().putChildren("chunks", moved), 0, 1 << 20);

        assertThat(patch.length).isLessThan(10 * Double.BYTES + 50);
    }

    @Test
    void anEqualCopyCostsNoMoreThanTheSameInstance() {
        State state = States.random(7);
        assertThat(StatePatch.between(state, States.random(7), 0, 1000))
                .isEqualTo(StatePatch.between(state, state, 0, 1000));
    }

    @Test
    void thereIsNoPatchPastTheLimit() {
        assertThat(StatePatch.between(new State(), new State().put("many", new double[200]), 0, 1000))
                .isNull();
    }

    @Test
    void aDamagedOrMissingPatchIsRefused() {
        List<byte[]> records = new ArrayList<>(List.of(StateCodec.encode(count(0))));
        append(records, count(0), count(1));
        append(records, count(1), count(2));

        assertThatThrownBy(() -> StatePatch.replay(List.of(records.get(0), records.get(2))))
                .isInstanceOf(StateFormatException.class)
                .hasMessageContaining("missing");
        for (int at = 0; at < records.get(1).length; at++) {
            records.get(1)[at] ^= 4;
            assertThatThrownBy(() -> StatePatch.replay(records)).isInstanceOf(StateFormatException.class);
            records.get(1)[at] ^= 4;
        }
    }

    @Test
    void aSealedStateAndItsChildrenTakeNoMoreValues() {
        State child = count(1);
        new State().putChildren("children", List.of(child)).seal();
        assertThatThrownBy(() -> child.put("count", 2)).isInstanceOf(IllegalStateException.class);
    }

    private static State count(long count) {
        return new State().put("count", count);
    }

    private static void append(List<byte[]> records, State before, State after) {
        int previous = StatePatch.checksum(records.get(records.size() - 1));
        records.add(StatePatch.between(before, after, previous, Integer.MAX_VALUE));
    }

    /** A state that shares some of its values with another, has some edited, and lacks a few. */
    private static State changed(State state, Random random) {
        State next = new State();
        state.values().forEach((name, value) -> {
            if (random.nextInt(20) > 0) {
                next.adopt(name, random.nextInt(3) == 0 ? value : changedValue(value, random));
            }
        });
        return next;
    }

    private static Object changedValue(Object value, Random random) {
        if (value instanceof double[] numbers) {
            double[] copy = Arrays.copyOf(numbers, Math.max(0, numbers.length + 3 * (random.nextInt(3) - 1)));
            for (int i = 0; i < copy.length; i++) {
                copy[i] = random.nextInt(4) == 0 ? -copy[i] : copy[i];
            }
            return copy;
        }
        if (value instanceof String[] texts) {
            String[] copy = Arrays.copyOf(texts, random.nextInt(texts.length + 3));
            Arrays.setAll(copy, i -> copy[i] == null || random.nextInt(5) == 0 ? "level " + i : copy[i]);
            return copy;
        }
        if (value instanceof State[] children) {
            List<State> copy = new ArrayList<>();
            for (State child : children) {
                // The same instance may come twice, which a reader that edits in place must not be misled by.
                for (int times = random.nextInt(3); times > 0; times--) {
                    copy.add(random.nextBoolean() ? child : changed(child, random));
                }
            }
            Collections.rotate(copy, random.nextInt(2));
            return copy.toArray(State[]::new);
        }
        return value instanceof State child ? changed(child, random) : Long.valueOf(random.nextInt(2));
    }
}
