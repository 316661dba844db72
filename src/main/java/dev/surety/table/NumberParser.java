package dev.surety.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.internal.format.row.Row;
import dev.surety.internal.message.Message;
import dev.surety.table.Hints.DecimalMark;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberInput;

/** Reads one file's numbers as people spell them. */
final class NumberParser {

    /** The largest number allowed lies far beyond real data, and is small enough that no sum or square overflows. */
    static final double LARGEST = 1e100;

    private static final double[] POWERS = IntStream.rangeClosed(0, 15)
            .mapToDouble(n -> Double.parseDouble("1e" + n))
            .toArray();
    private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern SPACED =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([ '\u00A0\u202F\u2019]\\d{3})+([.,]\\d*)?");
    private static final Pattern COMMA_GROUPS = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
    private static final Pattern POINT_GROUPS = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");

    /** A currency's sign before or after the digits, inside or outside a minus sign or brackets. */
    private static final Pattern CURRENCY =
            Pattern.compile("(?<=^[-+(]?)\\h*([$€£¥₹₩₽₺])\\h*(?=[-(\\d.])|(?<=\\d)\\h*([$€£¥₹₩₽₺])(?=\\)?$)");

    private final Map<String, String> currencyOfColumn = new HashMap<>();
    private final @Nullable DecimalMark declared;
    private final boolean suggestsComma;
    private final Set<DecimalMark> shown = EnumSet.noneOf(DecimalMark.class);
    private final Map<DecimalMark, Fault> guessed = new EnumMap<>(DecimalMark.class);
    private boolean guessedGrouping;

    NumberParser(@Nullable DecimalMark declared, boolean suggestsComma) {
        this.declared = declared;
        this.suggestsComma = suggestsComma;
    }

    /** Returns the cell's value, or NaN. */
    double parse(Row row, int cell, String column) {
        char[] text = row.text();
        int from = row.from(cell);
        int to = row.to(cell);
        int start = from < to && text[from] == '-' ? from + 1 : from;
        long digits = 0;
        int point = -1;
        for (int i = start; i < to; i++) {
            if (text[i] >= '0' && text[i] <= '9') {
                digits = 10 * digits + text[i] - '0';
            } else if (text[i] == '.' && point < 0) {
                point = i;
            } else {
                return spelt(row.get(cell), row.line(), column);
            }
        }
        int count = to - start - (point < 0 ? 0 : 1);
        if (point >= 0) {
            boolean settled = declared == DecimalMark.POINT
                    || (declared == null && shown.contains(DecimalMark.POINT) && shown.size() == 1);
            if (!settled
                    && !(guessed.containsKey(DecimalMark.POINT)
                            && shown.isEmpty()
                            && to - point == 4
                            && text[start] != '0')) {
                return spelt(row.get(cell), row.line(), column);
            }
        }
        if (count == 0) {
            return Double.NaN;
        }
        // Both operands are exact, so the quotient is correctly rounded.
        return count <= 15
                ? (start > from ? -digits : digits) / POWERS[point < 0 ? 0 : to - point - 1]
                : NumberInput.parseDouble(text, from, to - from, true) + 0.0;
    }

    /** Faults the first number that was read on a guess which the rest of the file does not bear out. */
    void requireUnambiguous(Findings findings) {
        guessed.forEach((guess, fault) -> {
            boolean borneOut = shown.isEmpty()
                    ? !guessedGrouping && guessed.size() == 1 && suggestsComma == (guess == DecimalMark.COMMA)
                    : shown.equals(EnumSet.of(guess));
            if (!borneOut) {
                findings.fault(requireNonNull(fault.line()), fault.column(), fault.message());
            }
        });
    }

    private double spelt(String cell, long line, String column) {
        String text = withoutCurrency(cell.replace('\u2212', '-'), column);
        if (text.startsWith("(") && text.endsWith(")")) {
            text = "-" + text.substring(1, text.length() - 1);
        }
        text = text.length() > 1 && text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
        boolean percent = text.endsWith("%");
        text = percent ? text.substring(0, text.length() - 1).replaceFirst("\\h$", "") : text;
        if (SPACED.matcher(text).matches()) {
            text = text.replaceAll("[^-+.,\\d]", "");
        }
        boolean comma = text.indexOf(',') >= 0;
        if (comma || text.indexOf('.') >= 0) {
            DecimalMark mark = markOf(text, comma, line, column);
            char grouping = mark == DecimalMark.POINT ? ',' : '.';
            if (text.indexOf(grouping) >= 0
                    && !(mark == DecimalMark.POINT ? COMMA_GROUPS : POINT_GROUPS)
                            .matcher(text)
                            .matches()) {
                return Double.NaN;
            }
            text = text.replace(String.valueOf(grouping), "").replace(',', '.');
            if (declared == null
                    && !AMBIGUOUS.matcher(cell.replaceAll("[^\\d.,]", "")).matches()
                    && Spelling.PLAIN.matcher(text).matches()) {
                shown.add(mark);
            }
        }
        if (text.length() > Spelling.LONGEST || !Spelling.PLAIN.matcher(text).matches()) {
            return Double.NaN;
        }
        return (percent
                        ? new BigDecimal(text).scaleByPowerOfTen(-2).doubleValue()
                        : NumberInput.parseDouble(text, true))
                + 0.0;
    }

    /**
     * Strips a currency sign from a number's text. A second currency in one column stays in the text, which is then no
     * number.
     */
    private String withoutCurrency(String text, String column) {
        Matcher sign = CURRENCY.matcher(text);
        if (text.length() > Spelling.LONGEST || !sign.find()) {
            return text;
        }
        String currency = requireNonNullElse(sign.group(1), sign.group(2));
        return currencyOfColumn.computeIfAbsent(column, first -> currency).equals(currency)
                ? sign.replaceFirst("")
                : text;
    }

    private DecimalMark markOf(String text, boolean comma, long line, String column) {
        if (declared != null) {
            return declared;
        }
        if (!AMBIGUOUS.matcher(text).matches()) {
            return COMMA_GROUPS.matcher(text).matches()
                            || (!comma && !POINT_GROUPS.matcher(text).matches())
                    ? DecimalMark.POINT
                    : DecimalMark.COMMA;
        }
        DecimalMark guess =
                shown.size() == 1 ? shown.iterator().next() : suggestsComma ? DecimalMark.COMMA : DecimalMark.POINT;
        guessedGrouping |= comma != (guess == DecimalMark.COMMA);
        guessed.putIfAbsent(
                guess,
                new Fault(
                        Message.of(
                                "%s could hold a decimal mark or a thousands separator. Set %s or %s.",
                                Findings.quote(text),
                                Message.parameter("decimal", "POINT"),
                                Message.parameter("decimal", "COMMA")),
                        line,
                        column));
        return guess;
    }
}
