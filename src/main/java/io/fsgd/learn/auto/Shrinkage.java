package io.fsgd.learn.auto;

import io.fsgd.learn.kernel.PortableMath;
import java.util.List;

/**
 * Decides how much of the basis is in use, and how fast each coefficient moves.
 *
 * <p>The coefficients of a block have a normal prior, whose variance {@code v} is estimated from them by MacKay's
 * fixed-point rule. With dispersion {@code φ} that is a ridge penalty {@code λ = φ / v}, and a coefficient with
 * information {@code I} keeps the share {@code I / (I + λ)} of what the data says. As rows come, finer blocks emerge
 * from under the penalty: this is how the basis grows, at a pace of its own for each term.
 */
final class Shrinkage {
    static final int MAX_TICK_ROWS = 512;

    /** No block is shrunk harder than this multiple of its information, so that any can come back. */
    private static final double MAX_PENALTY = 30;

    // The rule takes functions to be orthogonal. They overlap, so a coefficient is smaller than the evidence for it.
    private static final double SMOOTH_OVERLAP = 0.2;
    private static final double LOCAL_OVERLAP = 1.3;
    private static final double CURVE_DOUBT = 2;
    private static final double PAIR_DOUBT = 1;
    /** A rare function takes at most one part in this many of a row's error on itself. */
    private static final double DAMPING = 3;

    private Shrinkage() {}

    /**
     * Estimates each block's variance anew from the average.
     *
     * @param spread the variance of the target on the link scale
     */
    static void estimate(Fit fit, double spread) {
        List<Block> blocks = fit.layout.blocks;
        double pooled = pooled(fit, spread);
        for (int b = 0; b < blocks.size(); b++) {
            Block block = blocks.get(b);
            double kept = 0;
            double keptSquares = 0;
            double sum = 0;
            double squares = 0;
            for (int j = block.at(); j < block.end(); j++) {
                double share = share(fit, b, j);
                kept += share;
                keptSquares += share * share;
                sum += share * fit.average[j];
                squares += fit.average[j] * fit.average[j];
            }
            double evidence = 0;
            if (kept > 0) {
                // What local functions have in common belongs to the intercept.
                boolean centred = block.role().local && block.size() > 1;
                double overlap = block.role().local ? LOCAL_OVERLAP : SMOOTH_OVERLAP;
                evidence = Math.max(0, squares - (centred ? sum / keptSquares * sum : 0))
                        * (1 + overlap * keptSquares / kept)
                        / (1 + doubt(fit.layout, block) * Math.sqrt(2 * keptSquares) / kept);
            }
            // The prior counts as one coefficient.
            double variance = (evidence + prior(fit, block, pooled)) / (kept + 1);
            fit.variances[b] = Math.min(variance, 100 * spread);
        }
    }

    /**
     * Sets the penalties, the rates and the length of a tick.
     *
     * @param rows how many rows the information stands for
     * @param stride how far a typical row should move its own prediction, as a share of its error
     * @return the effective number of coefficients
     */
    static double setRates(Fit fit, double dispersion, double spread, double rows, double stride) {
        List<Block> blocks = fit.layout.blocks;
        double pooled = pooled(fit, spread);
        double total = fit.information[Layout.INTERCEPT];
        if (!(total > 0)) {
            return 0;
        }
        double freedom = 1;
        double load = 1;
        for (int b = 0; b < blocks.size(); b++) {
            Block block = blocks.get(b);
            if (fit.variances[b] == 0) {
                fit.variances[b] = prior(fit, block, pooled);
            }
            double typical = block.role().local ? total / block.size() : total;
            fit.variances[b] = Math.min(Math.max(fit.variances[b], dispersion / (MAX_PENALTY * typical)), Fit.LIMIT);
            fit.penalties[b] = Math.max(dispersion / fit.variances[b], 1e-9 * typical);
            double kept = 0;
            for (int j = block.at(); j < block.end(); j++) {
                kept += share(fit, b, j);
            }
            freedom += kept;
            load += block.role().speed * kept;
        }
        double gain = Math.max(1, stride * rows / load);
        fit.rates[Layout.INTERCEPT] = gain / total;
        for (int b = 0; b < blocks.size(); b++) {
            Block block = blocks.get(b);
            double damping = block.role().local ? DAMPING * total / rows : 0;
            double reach = gain * block.role().speed;
            for (int j = block.at(); j < block.end(); j++) {
                fit.rates[j] = reach / (fit.penalties[b] + fit.information(block, j) + damping * reach);
            }
        }
        // A quarter of the rows in which the fastest coefficients settle.
        fit.tickRows = (int) Math.max(1, Math.min(rows / gain / 4, MAX_TICK_ROWS));
        return freedom;
    }

    /** The share of what the data says that a coefficient keeps. */
    static double share(Fit fit, int block, int index) {
        double information = fit.information(fit.layout.blocks.get(block), index);
        return information > 0 ? information / (information + fit.penalties[block]) : 0;
    }

    /**
     * How many of its own standard errors are taken off a block's evidence. Without that, blocks that hold only noise
     * would stay half open. Values that repeat, such as prices or codes, often do have effects of their own.
     */
    private static double doubt(Layout layout, Block block) {
        if (!block.role().local) {
            return 0;
        }
        if (block.term() >= layout.axes.length) {
            return PAIR_DOUBT;
        }
        Axis axis = layout.axes[block.term()];
        return axis.hasLevels || axis.warp.discrete() ? 0 : CURVE_DOUBT;
    }

    private static double prior(Fit fit, Block block, double pooled) {
        return block.role().prior * (block.parent() == Block.ROOT ? pooled : fit.variances[block.parent()]);
    }

    /** The geometric mean of the inputs' coarsest variances, which is what a term is expected to be like. */
    private static double pooled(Fit fit, double spread) {
        double logs = 0;
        int count = 0;
        for (int b = 0; b < fit.variances.length; b++) {
            Block.Role role = fit.layout.blocks.get(b).role();
            if (fit.variances[b] > 0 && (role == Block.Role.BAND_1 || role == Block.Role.LEVELS)) {
                logs += PortableMath.log(fit.variances[b]);
                count++;
            }
        }
        return count > 0 ? PortableMath.exp(logs / count) : 0.5 * spread / fit.layout.axes.length;
    }
}
