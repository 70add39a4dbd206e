package io.fsgd.bench.speed;

import io.fsgd.learn.basis.TrigonometricBasis;
import io.fsgd.learn.schedule.FixedSchedule;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import vowpalWabbit.learner.VWLearners;
import vowpalWabbit.learner.VWScalarLearner;

/**
 * Vowpal Wabbit in this process, with its default learner. Its lines are made before its clock starts, numeric features
 * have whole numbers for names, which it need not hash, and of its two Java interfaces this is the faster for text.
 */
final class Peer {
    /** The defaults of {@code fsgd}. */
    static final FixedSchedule SCHEDULE = new FixedSchedule(3, 1, 2);

    /** A table with more values than this is thinned to evenly spaced rows, which keeps the lines in memory. */
    private static final long MOST_VALUES = 12_000_000;

    private final String[] lines;
    private final double[] targets;

    private Peer(Workload table, int rows, boolean expanded) {
        long values = table.width() * (expanded ? terms(rows) : rows);
        int stride = (int) ((values - 1) / MOST_VALUES + 1);
        lines = new String[rows / stride];
        targets = new double[lines.length];
        for (int i = 0; i < lines.length; i++) {
            int number = i * stride + stride / 2 + 1;
            double[] row = table.row(number);
            targets[i] = row[table.width()];
            lines[i] = line(table, row, expanded ? SCHEDULE.terms(number, table.width(), SCHEDULE.s()) : 0);
        }
    }

    /** A linear model of the features as they are. */
    static Peer linear(Workload table, int rows) {
        return new Peer(table, rows, false);
    }

    /** A model of the very basis terms that {@code fsgd} has at each row, computed for it free of charge. */
    static Peer expanded(Workload table, int rows) {
        return new Peer(table, rows, true);
    }

    /** The terms of one feature under {@code fsgd}, summed over the rows. */
    static long terms(long rows) {
        long sum = 0;
        for (long i = 1; i <= rows; i++) {
            sum += SCHEDULE.terms(i, 1, SCHEDULE.s());
        }
        return sum;
    }

    private static String line(Workload table, double[] row, int terms) {
        StringBuilder line =
                Workload.decimal(row[table.width()], new StringBuilder()).append(" |");
        double[] values = new double[Math.max(terms, 1)];
        for (int k = 0; k < table.numeric; k++) {
            values[0] = row[k];
            new TrigonometricBasis().evaluate(row[k], terms, values, 0, 1);
            for (int j = 0; j < values.length; j++) {
                Workload.decimal(
                        values[j],
                        line.append(' ').append(j * table.numeric + k).append(':'));
            }
        }
        for (int k = table.numeric; k < table.width(); k++) {
            table.cell(row, k, line.append(" x").append(k).append('='));
        }
        return line.toString();
    }

    /** Trains a new model. It fails if that predicts no better than a constant, as it would if it misread its lines. */
    Pace learn() throws IOException {
        try (VWScalarLearner learner = VWLearners.create("--quiet")) {
            double error = 0;
            long cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            long start = System.nanoTime();
            for (int i = 0; i < lines.length; i++) {
                double residual = learner.learn(lines[i]) - targets[i];
                error += residual * residual;
            }
            long wall = System.nanoTime() - start;
            cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpu;
            double mean = Arrays.stream(targets).average().orElseThrow();
            if (!(error
                    < Arrays.stream(targets).map(y -> (y - mean) * (y - mean)).sum())) {
                throw new IllegalStateException("Vowpal Wabbit learned nothing from its lines.");
            }
            return new Pace(lines.length, wall, cpu);
        }
    }
}
