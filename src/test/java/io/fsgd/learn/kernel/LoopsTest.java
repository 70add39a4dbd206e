package io.fsgd.learn.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A model must go on bit for bit on a machine that runs the other loops. */
class LoopsTest {
    private final Random random = new Random(1);
    private final double[] a = random.doubles(1_000, -2, 2).toArray();
    private final double[] b = random.doubles(1_000, -2, 2).toArray();

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, 4, 5, 8, 10, 17, 80})
    void bothKindsOfLoopsGiveTheSameBits(int n) throws ReflectiveOperationException {
        int padded = Kernel.padded(n);

        assertSame((loops, out) -> out[0] = loops.dot(a, 3, b, 5, padded));
        assertSame((loops, out) -> out[0] = loops.energy(a, b, 7, padded));
        assertSame((loops, out) -> loops.step(out, 2, 0.3, a, 9, n));
        assertSame((loops, out) -> loops.step(out, 0.3, a, 8, b, padded));
        assertSame((loops, out) -> loops.between(a, 16, padded, 0.3, out, 1));
        assertSame((loops, out) -> loops.shrink(out, 0.3, a, 0.7, b, 3, 3 + n));
        assertSame((loops, out) -> loops.average(out, a, 0.3, n));
        assertSame((loops, out) -> loops.recur(a, b, 2, n, 1.4, 7, out, 1, n + 1));
        assertSame((loops, out) -> loops.addProducts(out, 24, a, n / 2));
        for (int sides = 0; sides <= 2; sides++) {
            Stencil stencil = Stencil.of(3, side(n, sides > 0, 10), side(n, sides > 1, 1));
            assertSame((loops, out) -> loops.gather(stencil, a, out, 0, n));
            assertSame((loops, out) -> loops.scatter(stencil, a, out, 0, n));
        }
    }

    private Stencil.Side side(int rows, boolean between, int stride) {
        return new Stencil.Side(
                random.ints(rows, 0, 9).toArray(),
                between ? random.doubles(rows).toArray() : null,
                stride);
    }

    private void assertSame(BiConsumer<Loops, double[]> loop) throws ReflectiveOperationException {
        double[] plain = random.doubles(1_000).toArray();
        double[] vector = plain.clone();
        loop.accept(new ScalarLoops(), plain);
        loop.accept(Kernel.vectorLoops(), vector);
        assertThat(vector).isEqualTo(plain);
    }
}
