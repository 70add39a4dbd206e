package io.fsgd.api.svg;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.LongStream;

/** A linear map from values to pixels. */
public record Scale(double low, double high, double from, double to) {

    /** The pixel of a value. One beyond the ends is held at the nearer. */
    public double at(double value) {
        double share = high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5;
        return from + Math.max(0, Math.min(share, 1)) * (to - from);
    }

    /** A few round values. */
    public double[] ticks() {
        double rough = high / 6 - low / 6;
        if (!(rough > Math.max(1e-300, 1e-12 * Math.abs(high)))) {
            return new double[] {low};
        }
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
        return LongStream.rangeClosed((long) Math.ceil(low / step), (long) Math.floor(high / step))
                .mapToDouble(count -> (double) count * step)
                .toArray();
    }

    public static String label(double value, int digits) {
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(value) < 1e8 && Math.abs(value) > 1e-5 ? rounded.toPlainString() : rounded.toString();
    }
}
