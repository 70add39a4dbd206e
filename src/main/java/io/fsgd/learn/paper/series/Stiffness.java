package io.fsgd.learn.paper.series;

import io.fsgd.learn.State;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.loss.Loss;

/** How sharply a loss turns at a row: what bounds a safe step, and how fast errors die away. */
public final class Stiffness {
    /** Half the window in which the residuals' density at zero is counted, in typical residuals. */
    private static final double WINDOW = 0.25;

    private static final int MEMORY = 256;

    private final Loss loss;
    private final boolean identityLink;
    private final boolean fitsTheMean;
    private double typicalResidual;

    public Stiffness(Loss loss) {
        this.loss = loss;
        identityLink = loss.linkFunction() == Link.IDENTITY;
        fitsTheMean = loss.estimand().isMean();
    }

    /**
     * The {@code h} for which a step that moves {@code eta} by {@code gradient / h} is the longest safe one. It lands
     * on the target where the link is the identity; elsewhere it is Newton's step, but moves {@code eta} by at most 1.
     */
    public double limiting(double y, double eta, double gradient) {
        if (!identityLink) {
            return Math.max(loss.curvature(y, eta), Math.abs(gradient));
        }
        return fitsTheMean ? 1 : gradient == 0 ? 0 : gradient / (eta - y);
    }

    /** An estimate, from step {@code i}, of the curvature of the expected loss. */
    public double expected(long i, double y, double eta) {
        if (!loss.hasKink()) {
            return loss.curvature(y, eta);
        }
        // The pinball loss is straight on both sides; its expectation bends by the residuals' density at zero.
        double residual = Math.min(Math.abs(y - eta), Double.MAX_VALUE);
        double window = WINDOW * typicalResidual;
        typicalResidual += (residual - typicalResidual) / (double) Math.min(i, MEMORY);
        return residual < window ? 0.5 / window : 0;
    }

    public void save(State state) {
        if (loss.hasKink()) {
            state.put("typicalResidual", typicalResidual);
        }
    }

    public void restore(State state) {
        if (loss.hasKink()) {
            typicalResidual = state.number("typicalResidual");
            State.require(typicalResidual >= 0, "typicalResidual", "is negative");
        }
    }
}
