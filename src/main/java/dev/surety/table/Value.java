package dev.surety.table;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a cell or an expression holds: text, a number, both, or nothing.
 *
 * @param number NaN if it is none
 */
public record Value(@Nullable String text, double number) {
    public static final Value MISSING = new Value(null, Double.NaN);
    public static final Value TRUE = of(1);
    public static final Value FALSE = of(0);

    public static Value of(double number) {
        return new Value(null, number + 0.0);
    }

    public static Value of(String text) {
        return new Value(text, Double.NaN);
    }

    /** Returns a label as an expression sees it: it may also be a number, or mark a gap. */
    public static Value ofLabel(String label) {
        return label.isEmpty() || marksMissing(label)
                ? MISSING
                : new Value(
                        LabelRules.normalise(label),
                        looksNumeric(label.toCharArray(), 0, label.length()) ? Spelling.plain(label) : Double.NaN);
    }

    public boolean isMissing() {
        return text == null && Double.isNaN(number);
    }

    /** Returns the value as a label, which is empty for a missing value. */
    public String label() {
        return text != null ? text : Double.isNaN(number) ? "" : Spelling.of(number);
    }

    /** Returns the number, with a flag as 1 or 0, or else NaN. */
    public double amount() {
        return text == null || !Double.isNaN(number) ? number : ofFlag(text);
    }

    /**
     * Returns whether the value is true. As in SQL, a missing value is not true, and any other value but a flag is a
     * fault.
     */
    boolean isTrue() {
        double truth = amount();
        if (!isMissing() && truth != 0 && truth != 1) {
            throw new FormulaException(Findings.quote(label()) + " is neither true nor false.");
        }
        return truth == 1;
    }

    static double ofFlag(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "wahr", "vrai", "verdadero" -> 1;
            case "false", "f", "no", "n", "falsch", "faux", "falso" -> 0;
            default -> Double.NaN;
        };
    }

    /**
     * Returns whether tools mark a missing value with this word. "None" is left out, since it is a common label too.
     */
    public static boolean marksMissing(String word) {
        return word.length() <= 4
                && switch (word.toLowerCase(Locale.ROOT)) {
                    case "na", "nan", "n/a", "#n/a", "<na>", "null", "\\n" -> true;
                    default -> false;
                };
    }

    /** Returns whether the text could be a number that loses no digit, unlike {@code 007} or a long id. */
    static boolean looksNumeric(char[] text, int from, int to) {
        int digits = 0;
        for (int i = from; i < to; i++) {
            if (text[i] >= '0' && text[i] <= '9') {
                digits++;
            } else if (Character.isLetter(text[i]) && text[i] != 'e' && text[i] != 'E') {
                return false;
            }
        }
        return digits > 0 && (digits < to - from || (digits <= 15 && (digits == 1 || text[from] != '0')));
    }
}
