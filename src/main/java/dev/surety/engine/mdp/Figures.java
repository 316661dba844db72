package dev.surety.engine.mdp;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as they appear in sentences. */
public final class Figures {

    private static final int BRIEF_DIGITS = 4;

    /** Short of a double's, so that its binary rounding does not show. */
    private static final int FULL_DIGITS = 12;

    /** A number with more places or trailing zeros than this is written with an exponent. */
    private static final int LONGEST_PLAIN = 15;

    private Figures() {}

    /** Formats a number to four significant digits. */
    public static String brief(double value) {
        return rounded(value, BRIEF_DIGITS, RoundingMode.HALF_EVEN);
    }

    /** Formats a lower bound, rounded down so that a sentence never claims more than the bound does. */
    public static String atLeast(double value) {
        return rounded(value, BRIEF_DIGITS, RoundingMode.FLOOR);
    }

    public static String atMost(double value) {
        return rounded(value, BRIEF_DIGITS, RoundingMode.CEILING);
    }

    /** Formats a number with enough digits to tell it from the limit that it breaks. */
    public static String full(double value) {
        return rounded(value, FULL_DIGITS, RoundingMode.HALF_EVEN);
    }

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    private static String rounded(double value, int digits, RoundingMode mode) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal decimal =
                BigDecimal.valueOf(value).round(new MathContext(digits, mode)).stripTrailingZeros();
        // A row of zeros cannot be counted at a glance, so a number below a millionth gets an exponent, as in 5.886E-9.
        return Math.abs(decimal.scale()) > LONGEST_PLAIN || decimal.scale() > 0
                ? decimal.toString()
                : decimal.toPlainString();
    }

    /** Puts a relative change into words, as in "4.2% more". */
    public static String change(double share) {
        return share == 0 ? "no change" : brief(100 * Math.abs(share)) + (share > 0 ? "% more" : "% less");
    }
}
