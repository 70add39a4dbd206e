package io.fsgd.learn.auto.solve;

import static io.fsgd.learn.auto.solve.Objective.byOutput;

import io.fsgd.learn.State;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What some rows say at one fit: the sums over them of the gradient, the information and the weight at each node. The
 * summaries of separate rows add up to that of all, in any grouping, but for rounding. Immutable.
 *
 * @param gradient by output, like the information
 */
@SuppressWarnings("ArrayRecordComponent")
public record Summary(double[][] gradient, double[][] information, double[] counts, Dispersion noise) {
    /** Of no rows. */
    public static Summary none(Fit fit) {
        double[][] zeros = new double[fit.outputs()][fit.layout().cells()];
        return new Summary(zeros, zeros, zeros[0], Dispersion.NONE);
    }

    /** Of the rows of a design, which have these sums under the fit. */
    public static Summary of(Fit fit, Design design, Likelihood given, double[][] sums) {
        Layout layout = fit.layout();
        Likelihood rows = given.asSolvedBy(fit, design, sums);
        Likelihood.Derivatives at = rows.at(sums);
        double[][] information = design.accumulate(layout, at.information());
        return new Summary(
                design.accumulate(layout, at.gradient()),
                information,
                rows.isQuadratic() ? information[0] : design.accumulate(layout, rows.weights()),
                rows.dispersion(at));
    }

    public static Summary restore(State state, Fit fit) {
        int cells = fit.layout().cells();
        List<State> outputs = state.children("outputs", fit.outputs());
        return new Summary(
                byOutput(outputs.size(), k -> outputs.get(k).numbers("gradient", cells)),
                byOutput(outputs.size(), k -> outputs.get(k).numbers("information", cells)),
                state.numbers("counts", cells),
                Dispersion.restore(state));
    }

    public State state() {
        State state = new State().put("counts", counts);
        noise.save(state);
        return state.putChildren(
                "outputs",
                IntStream.range(0, gradient.length)
                        .mapToObj(k -> new State().put("gradient", gradient[k]).put("information", information[k]))
                        .toList());
    }

    public Summary plus(Summary other) {
        return new Summary(
                byOutput(gradient.length, k -> Vectors.plus(gradient[k], 1, other.gradient[k])),
                byOutput(gradient.length, k -> Vectors.plus(information[k], 1, other.information[k])),
                Vectors.plus(counts, 1, other.counts),
                noise.plus(other.noise));
    }

    /**
     * What remains beside a weighted sample that stands for all but a share of these rows. The two gradients add up to
     * this one exactly. Each node keeps at least that share of its information, and all that the sample lacks.
     */
    public Summary beside(Summary sample, double share) {
        return new Summary(
                byOutput(gradient.length, k -> Vectors.plus(gradient[k], -1, sample.gradient[k])),
                byOutput(gradient.length, k -> rest(information[k], sample.information[k], share)),
                rest(counts, sample.counts, share),
                noise.thinned(share));
    }

    /**
     * With more information than the rows have, which shortens a Newton step.
     *
     * @param factor on the information at every node
     * @param whole the summary whose gradient the step follows. Under a logarithm or a logit the information must be
     *     at least that gradient, or a node that is far off would move much too far.
     */
    public Summary damped(double factor, Summary whole, boolean curved) {
        double[][] more = byOutput(gradient.length, k -> Vectors.scaled(information[k], factor));
        for (int k = 0; k < more.length && curved; k++) {
            for (int node = 0; node < counts.length; node++) {
                more[k][node] += Math.max(0, Math.abs(whole.gradient[k][node]) - whole.information[k][node]);
            }
        }
        return new Summary(gradient, more, counts, noise);
    }

    private static double[] rest(double[] all, double[] taken, double share) {
        double[] rest = new double[all.length];
        Arrays.setAll(rest, node -> Math.max(all[node] - taken[node], share * all[node]));
        return rest;
    }
}
