package dev.surety.table;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import tools.jackson.core.io.NumberInput;
import tools.jackson.core.io.NumberOutput;

/** The one way in which a number is written. Digests depend on it. */
public final class Spelling {
    static final int LONGEST = 400;
    static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,4})?");

    private Spelling() {}

    /**
     * Returns ECMAScript's spelling of a number, as in RFC 8785: the shortest digits that read back, with an exponent
     * below 1e-6 and from 1e21.
     */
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

    /** Reads a number as programs write it, with a decimal point and no grouping, or else returns NaN. */
    static double plain(String text) {
        return text.length() <= LONGEST && PLAIN.matcher(text).matches()
                ? NumberInput.parseDouble(text, true) + 0.0
                : Double.NaN;
    }
}
