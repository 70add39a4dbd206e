package io.fsgd.learn.auto;

import io.fsgd.learn.fitted.Curve;
import io.fsgd.learn.fitted.Knots;
import io.fsgd.learn.fitted.Slopes;

/**
 * The slopes with which a curve is extrapolated: at each end, that of the least-squares line through the curve over the
 * outer third of the data. The slope at the very end would be mostly noise.
 */
final class EndSlopes {
    private static final double OUTER_SHARE = 1.0 / 3;

    private EndSlopes() {}

    private record Line(double slope, double error) {}

    static Slopes of(Curve curve) {
        int count = curve.scale().knots().count();
        if (count < 2) {
            return new Slopes(0, 0, 0, 0);
        }
        Line below = line(curve, 1, 1);
        Line above = line(curve, count, -1);
        return new Slopes(below.slope(), above.slope(), below.error(), above.error());
    }

    /** The slope's error is that of a line that is off, over this stretch, by the curve's error and by its bending. */
    private static Line line(Curve curve, int end, int inwards) {
        Knots knots = curve.scale().knots();
        double[] values = curve.values();
        double[] errors = curve.errors();
        double total = 0;
        double x = 0;
        double y = 0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        double variance = 0;
        double present = 1 - curve.share(0);
        for (int slot = end, used = 0;
                slot >= 1 && slot <= knots.count() && (used < 2 || total < OUTER_SHARE * present);
                slot += inwards, used++) {
            double weight = curve.share(slot) + 1e-12;
            double along = (knots.at(slot) - knots.at(end)) / knots.span();
            double rise = values[slot] - values[end];
            total += weight;
            x += weight * along;
            y += weight * rise;
            xx += weight * along * along;
            xy += weight * along * rise;
            yy += weight * rise * rise;
            variance += weight * errors[slot] * errors[slot];
        }
        double spread = xx - x * x / total;
        double slope = (xy - x * y / total) / spread;
        double bending = Math.max(0, yy - y * y / total - slope * slope * spread);
        double error = Math.sqrt((variance + bending) / spread) / knots.span();
        return Double.isFinite(slope / knots.span() + error) ? new Line(slope / knots.span(), error) : new Line(0, 0);
    }
}
