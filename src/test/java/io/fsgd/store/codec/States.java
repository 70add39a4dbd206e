package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Random states full of awkward values, and a way to compare them bit for bit. */
final class States {
    private static final double[] AWKWARD = {
        0.0, -0.0, 1.0, 1e22, 2e-3, Double.MIN_VALUE, Double.MAX_VALUE, Double.NaN, 1 / 0.0, -1 / 0.0
    };

    private States() {}

    static State random(long seed) {
        return state(new Random(seed), 3);
    }

    /** Nested lists that are equal when the states are. Empty arrays of all kinds are alike, as they are to a State. */
    static Object contents(Object value) {
        if (value instanceof State state) {
            return List.of(
                    List.copyOf(state.values().keySet()),
                    contents(state.values().values().toArray()));
        }
        if (value instanceof Object[] items) {
            return Arrays.stream(items).map(States::contents).toList();
        }
        return value instanceof double[] numbers
                ? Arrays.stream(numbers).boxed().toList()
                : value;
    }

    private static State state(Random random, int depth) {
        State state = new State();
        for (int left = random.nextInt(7); left > 0; left--) {
            String name = "größe" + random.nextInt(10);
            int size = random.nextInt(4);
            switch (random.nextInt(depth > 0 ? 7 : 5)) {
                case 0 -> state.put(name, random.nextLong() >> random.nextInt(64));
                case 1 -> state.put(name, number(random));
                case 2 -> state.put(name, text(random));
                case 3 ->
                    state.put(
                            name,
                            Stream.generate(() -> number(random))
                                    .limit(size * 50L)
                                    .mapToDouble(x -> x)
                                    .toArray());
                case 4 ->
                    state.putTexts(
                            name,
                            Stream.generate(() -> text(random)).limit(size).toList());
                case 5 -> state.put(name, state(random, depth - 1));
                default ->
                    state.putChildren(
                            name,
                            Stream.generate(() -> state(random, depth - 1))
                                    .limit(size)
                                    .toList());
            }
        }
        return state;
    }

    private static double number(Random random) {
        return random.nextInt(3) == 0
                ? AWKWARD[random.nextInt(AWKWARD.length)]
                : Double.longBitsToDouble(random.nextLong());
    }

    private static String text(Random random) {
        if (random.nextInt(8) == 0) {
            return random.nextBoolean() ? "NaN" : "Infinity";
        }
        char[] chars = new char[random.nextInt(6)];
        for (int i = 0; i < chars.length; i++) {
            chars[i] = (char) random.nextInt(random.nextBoolean() ? 0x80 : 0x10000);
        }
        return new String(chars);
    }
}
