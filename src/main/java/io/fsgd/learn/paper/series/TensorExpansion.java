package io.fsgd.learn.paper.series;

import io.fsgd.learn.basis.HyperbolicCross;
import io.fsgd.learn.basis.HyperbolicCross.Product;
import io.fsgd.learn.basis.Points;
import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.paper.input.Axis;
import io.fsgd.learn.schedule.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The first products of the axes' terms in hyperbolic-cross order. The size counts the constant, as the paper does. */
public final class TensorExpansion implements Expansion {
    private final Axis[] axes;
    private final double[] weights;
    /** At least {@link #size} of them: the order is worked out ahead, as the size may rise on every row. */
    private final List<Product> products;

    private final int size;
    private final int length;
    /** Each axis's own terms are kept past the end of a row, from these places. */
    private final int[] starts;

    /** Takes the weights of {@link HyperbolicCross#first}, and starts with size 0. */
    public TensorExpansion(Axis[] axes, double[] weights) {
        this(axes, weights, List.of(), 0);
    }

    private TensorExpansion(Axis[] axes, double[] weights, List<Product> known, int size) {
        this.axes = axes;
        this.weights = weights;
        this.products = size <= known.size() ? known : HyperbolicCross.first(size + size / 4, weights);
        this.size = size;
        this.length = Kernel.padded(Math.max(size, 1));
        this.starts = new int[axes.length + 1];
        starts[0] = length;
        for (Product product : products.subList(0, size)) {
            if (product.axes().length == 1) {
                starts[product.axes()[0] + 1]++;
            }
        }
        for (int k = 0; k < axes.length; k++) {
            starts[k + 1] += starts[k];
        }
    }

    @Override
    public int[] sizes() {
        return new int[] {size};
    }

    @Override
    public Expansion grownTo(int[] wanted) {
        return wanted[0] <= size ? this : new TensorExpansion(axes, weights, products, wanted[0]);
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public double[] newRow() {
        double[] row = new double[starts[axes.length]];
        row[0] = 1;
        return row;
    }

    @Override
    public void evaluate(Points points, int first, double[] row) {
        for (int k = 0; k < axes.length; k++) {
            axes[k].evaluate(points.positions[first + k], starts[k + 1] - starts[k], row, starts[k], 1);
        }
        for (int slot = 1; slot < size; slot++) {
            Product product = products.get(slot);
            double value = 1;
            for (int f = 0; f < product.axes().length; f++) {
                value *= row[starts[product.axes()[f]] + product.terms()[f] - 1];
            }
            row[slot] = value;
        }
    }

    @Override
    public double energyBound() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public double[] rates(Schedule schedule, int[] active) {
        double[] rates = new double[length];
        for (int slot = 0; slot < active[0]; slot++) {
            rates[slot] = schedule.rate(slot + 1);
        }
        return rates;
    }

    @Override
    public List<Group> groups() {
        Map<List<Integer>, List<Integer>> slotsByAxes = new LinkedHashMap<>();
        for (int k = 0; k < axes.length; k++) {
            slotsByAxes.put(List.of(k), new ArrayList<>());
        }
        for (int slot = 1; slot < size; slot++) {
            List<Integer> key = Arrays.stream(products.get(slot).axes()).boxed().toList();
            slotsByAxes.computeIfAbsent(key, unused -> new ArrayList<>()).add(slot);
        }
        List<Group> groups = new ArrayList<>();
        slotsByAxes.forEach((key, slots) -> groups.add(new Group(
                key.stream().mapToInt(Integer::intValue).toArray(),
                slots.stream().mapToInt(Integer::intValue).toArray(),
                slots.stream()
                        .flatMapToInt(slot -> Arrays.stream(products.get(slot).terms()))
                        .toArray())));
        return groups;
    }
}
