package dev.surety.table;

import java.math.BigDecimal;
import tools.jackson.core.io.NumberOutput;

/** The one way in which a number is written. Digests depend on it. */
public final class Spelling {
    private Spelling() {}

    /** ECMAScript's spelling, as in RFC 8785: the shortest digits that read back, with an exponent below 1e-6 and from 1e21. */
    public static String of(double value) {
        if (value == (long) value && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        // Before JDK 19, Double.toString does not always give the shortest digits.
        String text = NumberOutput.toString(value, true);
        if (text.indexOf('E') < 0) {
            return text;
        }
        BigDecimal decimal = new BigDecimal(text).stripTrailingZeros();
        int exponent = decimal.precision() - decimal.scale() - 1;
        return exponent >= -6 && exponent < 21
                ? decimal.toPlainString()
                : decimal.scaleByPowerOfTen(-exponent).toPlainString() + (exponent < 0 ? "e" : "e+") + exponent;
    }
}
