package dev.surety.internal.export;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Refusal;
import dev.surety.table.Spelling;
import dev.surety.table.Value;
import java.util.List;
import org.apache.commons.lang3.math.NumberUtils;

/** The words that {@link Value} gives a meaning, in lower case, for languages that must list them. */
final class Words {
    static final List<String> YES = List.of("true", "t", "yes", "y", "wahr", "vrai", "verdadero");
    static final List<String> NO = List.of("false", "f", "no", "n", "falsch", "faux", "falso");

    /** The last is how DuckDB can spell a NaN. */
    static final List<String> MISSING = List.of("", "na", "nan", "n/a", "#n/a", "<na>", "null", "\\n", "-nan");

    static final String NONE = "none";
    static final String NA = "na";

    private static final int MOST_CHARS = 8_000_000;

    private Words() {}

    /** Returns the number of which this text is the one spelling, or NaN. */
    static double numberSpelt(String text) {
        double number = NumberUtils.toDouble(text, Double.NaN);
        return Double.isFinite(number) && Spelling.of(number).equals(text) ? number : Double.NaN;
    }

    /** Returns a piece of an export. Each level of an expression may repeat the one within it, so their size must be watched. */
    static String bounded(String piece) {
        requireWithinLimit(piece.length());
        return piece;
    }

    static void requireWithinLimit(long chars) {
        if (chars > MOST_CHARS) {
            throw new Refusal(
                    "format",
                    "The export would have more than %s characters. Simplify the rules, or compute their parts in the table."
                            .formatted(Figures.count(MOST_CHARS)));
        }
    }
}
