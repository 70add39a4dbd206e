package io.fsgd.learn.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The products of one term from each of several bases, smoothest first.
 *
 * <p>The cost of a product is that of {@code (j + 1)^weight} over its factors, {@code j} being the factor's term. Ties
 * go to fewer factors, then to earlier axes, then to lower terms. The constant, with no factor, comes first.
 */
public final class HyperbolicCross {
    private static final Comparator<Product> ORDER = Comparator.comparingDouble(Product::cost)
            .thenComparingInt(product -> product.axes().length)
            .thenComparing(Product::axes, Arrays::compare)
            .thenComparing(Product::terms, Arrays::compare);

    /** Term {@code terms[f]} of axis {@code axes[f]} for each factor {@code f}; the axes rise. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Product(int[] axes, int[] terms, double cost) {}

    private HyperbolicCross() {}

    /**
     * The first {@code count} products.
     *
     * @param weights one for each of at least one axis; the larger, the later that axis's terms come
     */
    public static List<Product> first(int count, double[] weights) {
        List<Product> products = new ArrayList<>(count);
        PriorityQueue<Product> frontier = new PriorityQueue<>(ORDER);
        frontier.add(new Product(new int[0], new int[0], 1));
        while (products.size() < count) {
            Product next = frontier.remove();
            products.add(next);
            // Raising only the last factor, or adding a later one, reaches every product by exactly one path.
            int factors = next.axes().length;
            if (factors > 0) {
                int[] raised = next.terms().clone();
                raised[factors - 1]++;
                frontier.add(product(next.axes(), raised, weights));
            }
            int[] terms = append(next.terms(), 1);
            for (int axis = factors == 0 ? 0 : next.axes()[factors - 1] + 1; axis < weights.length; axis++) {
                frontier.add(product(append(next.axes(), axis), terms, weights));
            }
        }
        return List.copyOf(products);
    }

    private static Product product(int[] axes, int[] terms, double[] weights) {
        double cost = 1;
        for (int f = 0; f < axes.length; f++) {
            double weight = weights[axes[f]];
            cost *= weight == 1 ? terms[f] + 1 : StrictMath.pow(terms[f] + 1, weight);
        }
        return new Product(axes, terms, cost);
    }

    private static int[] append(int[] values, int value) {
        int[] longer = Arrays.copyOf(values, values.length + 1);
        longer[values.length] = value;
        return longer;
    }
}
