package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Role;
import io.fsgd.learn.kernel.PortableMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * One step of the blocks' prior variances towards the maximum of the marginal likelihood, by MacKay's rule: a variance
 * is the sum of its block's squared coefficients over their effective number. All outputs share the variances, which
 * are in units of the dispersion.
 *
 * <p>A broad block is always in use, and its variance is drawn a little towards its family's. A local block is out of
 * use, with variance zero, until a {@link Score} test finds that it is needed. That is how the basis grows.
 * Whether or not its block is in use, a single level or knot with a clear effect gets a variance of its own.
 */
final class Variances {
    /** The family's variance counts as this many effective coefficients. */
    private static final double PULL = 0.3;

    private static final double LINE_PULL = 1;
    /** The log likelihood ratio that brings a local block into use, and the one that keeps it there. */
    private static final double TO_JOIN = 2;

    private static final double TO_STAY = 1;
    /** With this evidence, a broad block that had shrunk to nothing comes back at once. */
    private static final double TO_RETURN = 5;
    /** A broad block keeps about this many effective coefficients, from which it can grow again. */
    private static final double LEAST_SIGNAL = 0.003;
    /** A penalty is at least the inverse of this times the information, so that the solves stay accurate. */
    static final double MOST_SIGNAL = 1e11;

    /** A function's effect is an outlier from this chi-square on, and stays one down to half of it. */
    private static final double CLEAR = 25;

    /** A variance within this many standard errors of zero could easily have been missed. */
    private static final double UNDETECTED = 1;

    private static final int LOCAL_STEPS = 6;

    /** Under a logarithm or a logit the likelihood is a parabola only nearby, so one step multiplies a variance by no more than this. */
    private static final double MAX_GROWTH = 4;
    /** That limit does not hold below this variance on the link scale. */
    private static final double SMALL_VARIANCE = 0.1;

    private final Layout layout;
    private final double[] before;
    private final double[] outliers;
    private final List<Output> outputs;
    private final double dispersion;

    private final boolean linked;
    /** Half the log odds against a local block's being in use. With many to test, some would pass by chance. */
    private final double multiplicity;

    /**
     * What the update needs of one output, by coefficient.
     *
     * @param gradient of the loss alone, once the intercept has taken up its part
     * @param squares see {@link Score#add}
     * @param rows about how many rows bear on each
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Output(
            double[] coefficients,
            double[] gradient,
            double[] squares,
            double[] information,
            double[] effective,
            double[] rows) {
        /** The negative gradient that there would be if this one coefficient were zero. */
        double unshrunk(int j) {
            return information[j] * coefficients[j] - gradient[j];
        }
    }

    /** A broad block's sum of squared standardised coefficients, and their effective number. */
    private record Evidence(Layout.Placed placed, double squares, double effective) {}

    private record Proposal(Layout.Placed placed, double variance, double evidence) {}

    Variances(Layout layout, Prior prior, List<Output> outputs, double dispersion, boolean linked) {
        this.linked = linked;
        this.layout = layout;
        before = prior.variances();
        outliers = prior.outliers();
        this.outputs = outputs;
        this.dispersion = dispersion;
        long unused = Arrays.stream(before).filter(variance -> variance == 0).count();
        long used = layout.blocks().stream()
                        .filter(placed -> !placed.block().isBroad())
                        .count()
                - unused;
        multiplicity = PortableMath.log(Math.max(1, (double) unused / (double) Math.max(1, used))) / 2;
    }

    /** Gives a first variance to each broad block that has none, so that all together explain about {@code scale}. */
    static double[] started(Layout layout, double[] variances, double scale) {
        double[] started = variances.clone();
        started[0] = 1;
        for (Layout.Placed placed : layout.blocks()) {
            if (layout.isHeldBack(placed)) {
                started[placed.number()] = 0;
            } else if (placed.block().isBroad() && !(started[placed.number()] > 0)) {
                double share = switch (placed.block().role()) {
                    case LINE, LEVELS, MISSING -> 1;
                    case SLOW -> 0.3;
                    case SMOOTH_PAIR -> 0.1;
                    default -> 0.003;
                };
                started[placed.number()] = share * scale / layout.axes().size();
            }
        }
        return started;
    }

    /**
     * The curves' blocks with the largest variances that the data could not tell from these. Hat functions that are not
     * in use count as far as the fastest of the functions before them is.
     */
    static double[] plausible(Layout layout, double[] variances, double[] information) {
        double[] raised = variances.clone();
        double signalBefore = 0;
        for (Layout.Placed placed : layout.blocks()) {
            double squares = 0;
            double last = 0;
            for (int j = placed.at(); j < placed.end(); j++) {
                last = layout.shape(j) * information[j];
                squares += last * last;
            }
            Role role = placed.block().role();
            double share = role == Role.MIDDLE ? signalBefore / (1 + signalBefore) / 2 : role == Role.FINE ? 0 : 1;
            if (squares > 0 && placed.term() < layout.pair(0) && !layout.isHeldBack(placed)) {
                raised[placed.number()] = Math.max(variances[placed.number()], share * UNDETECTED / Math.sqrt(squares));
            }
            signalBefore = variances[placed.number()] * last;
        }
        return raised;
    }

    Prior updated() {
        double[] after = before.clone();
        Map<Role, List<Evidence>> families = new EnumMap<>(Role.class);
        for (Layout.Placed placed : layout.blocks().subList(1, layout.blocks().size())) {
            if (layout.isHeldBack(placed)) {
                continue;
            }
            if (!placed.block().isBroad()) {
                after[placed.number()] = local(placed, before[placed.number()]);
            } else if (information(placed) > 0) {
                families.computeIfAbsent(placed.block().role(), role -> new ArrayList<>())
                        .add(evidence(placed));
            }
        }
        families.values().forEach(family -> broad(family, after));
        admit(after);
        damp(after);
        double[] own = new double[layout.size()];
        // A day has no variance of its own, or it would hide from the calendar an effect that comes round each year.
        Layout.Placed shocks = DayShocks.block(layout);
        boolean waiting = shocksAreNew(after);
        for (Layout.Placed placed : layout.blocks().subList(1, layout.blocks().size())) {
            if (placed.term() < layout.pair(0)
                    && placed.block().hasOneShape()
                    && !layout.isHeldBack(placed)
                    && !placed.equals(shocks)
                    && !(waiting && DayShocks.isDaily(layout, placed.term()))) {
                findOutliers(placed, after, own);
            }
        }
        return new Prior(after, own);
    }

    /**
     * The local blocks of different pairs overlap, yet each was updated as if the others stayed, so together they would
     * swing between too much and too little. So they move halfway on a logarithmic scale, and those that come into use
     * together share what they found.
     */
    private void damp(double[] after) {
        int[] local = layout.blocks().stream()
                .filter(placed ->
                        placed.term() >= layout.pair(0) && !placed.block().isBroad())
                .mapToInt(Layout.Placed::number)
                .filter(b -> after[b] > 0)
                .toArray();
        long joining = Arrays.stream(local).filter(b -> before[b] == 0).count();
        for (int b : local) {
            if (before[b] == 0) {
                after[b] /= (double) joining;
            } else if (local.length > 1) {
                after[b] = Math.sqrt(before[b]) * Math.sqrt(after[b]);
            }
        }
    }

    /** The daily terms would take the shocks for their own, so they wait until the variance of those is known. */
    private boolean shocksAreNew(double[] after) {
        Layout.Placed shocks = DayShocks.block(layout);
        return shocks != null && before[shocks.number()] == 0 && after[shocks.number()] > 0;
    }

    /** Gives each of a block's outliers the variance that fits it, and keeps the block in use for their sake. */
    private void findOutliers(Layout.Placed placed, double[] after, double[] own) {
        int found = 0;
        for (int j = placed.at(); j < placed.end(); j++) {
            for (int k = 0; k < outputs.size(); k++) {
                double information = outputs.get(k).information()[j];
                double needed = (outliers[j] > 0 ? CLEAR / 2 : CLEAR) * (1 + after[placed.number()] * information);
                if (information > 0 && chiSquare(k, j) > needed) {
                    double effect = outputs.get(k).unshrunk(j) / information;
                    own[j] = Math.max(own[j], Math.min(effect * effect / dispersion, most(information, outliers[j])));
                }
            }
            found += own[j] > 0 ? 1 : 0;
        }
        if (information(placed) == 0) {
            Arrays.fill(own, placed.at(), placed.end(), 0);
        } else if (found > 0 && after[placed.number()] == 0) {
            after[placed.number()] = LEAST_SIGNAL / information(placed);
        }
    }

    /**
     * The variances of a family have an inverse gamma prior, whose scale is estimated too: it is their harmonic mean,
     * moved by MacKay's rule for the family as a whole.
     */
    private void broad(List<Evidence> family, double[] after) {
        double inverses = 0;
        double squares = 0;
        double effective = 0;
        for (Evidence member : family) {
            inverses += 1 / before[member.placed().number()];
            squares += member.squares() / before[member.placed().number()];
            effective += member.effective();
        }
        double common = family.size() / inverses * (effective > 0 ? squares / effective : 1);
        for (Evidence member : family) {
            Layout.Placed placed = member.placed();
            double pull = placed.block().role() == Role.LINE ? LINE_PULL : PULL;

            double variance = (member.squares() + pull * common) / (member.effective() + pull);

            Proposal proposal = member.effective() < 0.5 * placed.block().size() ? proposal(placed) : null;
            if (proposal != null && proposal.evidence() > TO_RETURN) {
                variance = Math.max(variance, proposal.variance());
            }
            double information = information(placed);
            after[placed.number()] = Math.max(LEAST_SIGNAL / information, Math.min(variance, most(placed)));
        }
    }

    /** The functions are taken to be uncorrelated, so MacKay's rule can be repeated without solving again. */
    private double local(Layout.Placed placed, double from) {
        double most = from > 0 ? most(placed) : 0;
        double unexplained =
                placed.equals(DayShocks.block(layout)) ? DayShocks.shareUnexplained(layout, placed, outputs.get(0)) : 1;
        double variance = Math.min(from, most);
        double evidence = 0;
        for (int step = 0; step <= LOCAL_STEPS && variance > 0; step++) {
            double squares = 0;
            double effective = 0;
            for (Output output : outputs) {
                for (int j = placed.at(); j < placed.end(); j++) {
                    double prior = variance * layout.shape(j);
                    double signal = prior * output.information()[j];
                    if (signal > 0 && outliers[j] == 0) {
                        double left = 1 / (1 + signal);
                        double square =
                                output.unshrunk(j) * output.unshrunk(j) / (dispersion * unexplained) * prior * left;
                        squares += square * left;
                        effective += signal * left;
                        evidence += step == LOCAL_STEPS ? (square - PortableMath.log1p(signal)) / 2 : 0;
                    }
                }
            }
            variance = Math.min(variance * squares / effective, most);
        }
        return evidence > TO_STAY + multiplicity / 2 && variance > 0 ? variance : 0;
    }

    /** Brings into use the local blocks that have the evidence. */
    private void admit(double[] after) {
        Layout.Placed shocks = DayShocks.block(layout);
        if (shocks != null) {
            admit(shocks, after);
        }
        boolean waiting = shocksAreNew(after);
        for (Layout.Placed placed : layout.blocks()) {
            if (!placed.equals(shocks) && !(waiting && DayShocks.isDaily(layout, placed.term()))) {
                admit(placed, after);
            }
        }
    }

    private void admit(Layout.Placed placed, double[] after) {
        if (after[placed.number()] == 0 && !layout.isHeldBack(placed)) {
            Proposal proposal = proposal(placed);
            if (proposal.evidence() > TO_JOIN + multiplicity) {
                after[placed.number()] = local(placed, proposal.variance());
            }
        }
    }

    /** The variance that a score test finds for a block, and the evidence for it. */
    private Proposal proposal(Layout.Placed placed) {
        Score score = new Score();
        for (Output output : outputs) {
            for (int j = placed.at(); j < placed.end(); j++) {
                if (output.information()[j] > 0 && outliers[j] == 0) {
                    score.add(
                            output.unshrunk(j),
                            output.squares()[j],
                            output.information()[j],
                            layout.shape(j),
                            dispersion);
                }
            }
        }
        return new Proposal(placed, score.estimate(), score.evidence());
    }

    /** A local function's squared t statistic, by the noise among its own rows if that is more than the dispersion. */
    private double chiSquare(int k, int j) {
        Output output = outputs.get(k);

        double square = output.unshrunk(j) * output.unshrunk(j);
        double shared = output.gradient()[j] * output.gradient()[j];
        double rows = output.rows()[j];
        double within = rows > 2 ? (rows * output.squares()[j] - shared) / (rows - 1) : square;
        return square / Math.max(within, dispersion * output.information()[j]);
    }

    private double most(Layout.Placed placed) {
        return most(information(placed), before[placed.number()]);
    }

    /** The greatest variance to which one update may go. */
    private double most(double information, double from) {
        double most = MOST_SIGNAL / information;
        return linked ? Math.min(most, Math.max(MAX_GROWTH * from, SMALL_VARIANCE / dispersion)) : most;
    }

    private Evidence evidence(Layout.Placed placed) {
        double squares = 0;
        double effective = 0;
        for (Output output : outputs) {
            for (int j = placed.at(); j < placed.end(); j++) {
                if (outliers[j] == 0) {
                    squares += output.coefficients()[j] * output.coefficients()[j] / layout.shape(j) / dispersion;
                    effective += output.effective()[j];
                }
            }
        }
        return new Evidence(placed, squares, effective);
    }

    /** The information on a block's coefficients, each weighted by its shape. */
    private double information(Layout.Placed placed) {
        double sum = 0;
        for (Output output : outputs) {
            for (int j = placed.at(); j < placed.end(); j++) {
                sum += output.information()[j] * layout.shape(j);
            }
        }
        return sum > 1 / Fit.LIMIT ? sum : 0;
    }
}
