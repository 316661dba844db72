package dev.surety.internal.format.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.table.Spelling;
import java.math.BigDecimal;
import java.util.HexFormat;
import tools.jackson.core.io.NumberOutput;

/** Spells the values of typed columns, so that a label is the same from Parquet, from a database and from text. */
public final class TypedValues {
    private static final int DOUBLE_DIGITS = 15;
    private static final int MOST_PLAIN_SCALE = 100;

    private TypedValues() {}

    public static String of(float value) {
        // Widened directly, 0.1 would become 0.10000000149011612.
        return of(Double.parseDouble(NumberOutput.toString(value, true)));
    }

    public static String of(double value) {
        // pandas writes a missing value as NaN.
        return Double.isNaN(value) ? "" : Spelling.of(value);
    }

    /** Spells a decimal as a double would be, unless that could lose digits. */
    public static String of(BigDecimal value) {
        BigDecimal bare = value.stripTrailingZeros();
        if (Math.abs(value.scale()) > MOST_PLAIN_SCALE) {
            return bare.toString();
        }
        return bare.scale() > 0 && bare.precision() <= DOUBLE_DIGITS
                ? of(Double.parseDouble(bare.toString()))
                : bare.toPlainString();
    }

    /** Returns bytes as text if they are that, since Impala and older writers do not mark theirs. Any others are given in hex. */
    public static String of(byte[] value) {
        String text = new String(value, UTF_8);
        boolean readable = text.chars().noneMatch(c -> c == 0xFFFD || (c < ' ' && "\t\n\r".indexOf(c) < 0));
        return readable ? text : "0x" + HexFormat.of().withUpperCase().formatHex(value);
    }
}
