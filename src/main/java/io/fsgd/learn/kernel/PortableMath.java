package io.fsgd.learn.kernel;

/**
 * Elementary functions made of additions, multiplications and divisions, which Java rounds the same way everywhere.
 *
 * <p>{@link Math} does not promise the same bits on every processor, or even before and after compilation, and {@link
 * StrictMath} costs a native call. These are within a few units in the last place of both.
 */
public final class PortableMath {
    /** {@link #exp} clamps its argument to this, so that its result is finite and above zero. */
    public static final double MAX_EXPONENT = 708;

    private static final double LN2 = 0x1.62e42fefa39efp-1;
    /** The leading bits of ln 2, few enough that a product with any exponent is exact. */
    private static final double LN2_HIGH = 0x1.62e42feep-1;

    private static final double LN2_LOW = 0x1.a39ef35793c76p-33;
    private static final long BITS_OF_ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));

    private PortableMath() {}

    /** {@code e^x}, with {@code x} clamped to ±{@link #MAX_EXPONENT}. */
    public static double exp(double x) {
        double clamped = x > MAX_EXPONENT ? MAX_EXPONENT : x < -MAX_EXPONENT ? -MAX_EXPONENT : x;
        double k = Math.rint(clamped * (1 / LN2));
        double r = (clamped - k * LN2_HIGH) - k * LN2_LOW;
        double r2 = r * r;
        double r4 = r2 * r2;
        double low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
        double middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
        double high = (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800L));
        double series = 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
        return series * Double.longBitsToDouble(((long) k + 1023) << 52);
    }

    /** The natural logarithm. */
    public static double log(double x) {
        if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
            return StrictMath.log(x);
        }
        long bits = Double.doubleToRawLongBits(x);
        long exponent = (bits - BITS_OF_ROOT_HALF) >> 52;
        double mantissa = Double.longBitsToDouble(bits - (exponent << 52));
        double k = (double) exponent;
        return k * LN2_HIGH + (logRatio((mantissa - 1) / (mantissa + 1)) + k * LN2_LOW);
    }

    /** {@code log(1 + x)}, accurate for small {@code x} too. */
    public static double log1p(double x) {
        return x > -0.25 && x < 0.4 ? logRatio(x / (2 + x)) : log(1 + x);
    }

    /** {@code x^power} for {@code x > 0}. The error grows with {@code power * log(x)}, to about 1e-13 at most. */
    public static double pow(double x, double power) {
        return exp(power * log(x));
    }

    /** {@code sin(πx)} for {@code |x| <= 1/2}. It has no branch, so a loop over it vectorises. */
    public static double sinPi(double x) {
        double t = Math.PI * x;
        double z = t * t;
        double z2 = z * z;
        double z4 = z2 * z2;
        double low = (-1.0 / 6 + z * (1.0 / 120)) + z2 * (-1.0 / 5040 + z * (1.0 / 362880));
        double middle = (-1.0 / 39916800 + z * (1.0 / 6227020800L))
                + z2 * (-1.0 / 1307674368000L + z * (1.0 / 355687428096000L));
        double high = -1.0 / 121645100408832000.0;
        return t + t * z * (low + z4 * (middle + z4 * high));
    }

    /** {@code cos(πx)} for {@code |x| <= 1}. */
    public static double cosPi(double x) {
        return sinPi(0.5 - Math.abs(x));
    }

    /** {@code log((1 + s) / (1 - s))} for {@code |s| < 0.172}. */
    private static double logRatio(double s) {
        double z = s * s;
        double z2 = z * z;
        double z4 = z2 * z2;
        double low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
        double middle = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17));
        double high = 2.0 / 19 + z * (2.0 / 21);
        return 2 * s + s * z * (low + z4 * (middle + z4 * high));
    }
}
