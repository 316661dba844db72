package dev.surety.table;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Locale;

/** The cells of a table's current row, as values. One that is wrong is recorded as a fault. */
public final class Cells {
    /** Odd, with well-spread bits: 2^64 over the golden ratio. */
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    private final Row row;
    private final Header header;
    private final NumberParser numbers;
    private final Findings findings;

    Cells(Row row, Header header, NumberParser numbers, Findings findings) {
        this.row = row;
        this.header = header;
        this.numbers = numbers;
        this.findings = findings;
    }

    /** Whether the cell is absent or empty. */
    public boolean isBlank(int cell) {
        return cell < 0 || row.from(cell) == row.to(cell);
    }

    /** Whether the cell is blank, or holds a word by which tools mark a missing value. */
    public boolean isMissing(int cell) {
        return isBlank(cell)
                || (row.text()[row.from(cell)] >= 'A' && row.get(cell).matches("(?i)na|nan|n/a|null|none|\\\\N"));
    }

    public String text(int cell) {
        return row.get(cell);
    }

    /**
     * A hash of the cell's text, which is 0 if it is blank. Zeros that end a fraction do not count, since formats differ
     * in them. What is made of it is stored, so it never changes.
     */
    public long hash(int cell) {
        char[] text = row.text();
        int from = row.from(cell);
        int to = row.to(cell);
        long hash = 0;
        long trimmed = 0;
        boolean fraction = false;
        for (int i = from; i < to; i++) {
            char c = text[i];
            fraction |= c == '.';
            hash = (hash + c) * MULTIPLIER;
            trimmed = fraction && (c == '0' || c == '.') ? trimmed : hash;
        }
        return HashCommon.murmurHash3(trimmed);
    }

    /** The sum of all the cells' hashes, which depends neither on the columns' names nor on their order. */
    public long hashOfRow() {
        long sum = 0;
        for (int cell = 0; cell < row.size(); cell++) {
            sum += hash(cell);
        }
        return sum;
    }

    /** A finite number, or NaN after recording a fault. */
    public double number(int cell) {
        double value = tryNumber(cell);
        if (!(Math.abs(value) <= NumberParser.LARGEST)) {
            fault(
                    cell,
                    isBlank(cell)
                            ? "The cell is empty. It must hold a number."
                            : Findings.quote(text(cell))
                                    + (Double.isFinite(value)
                                            ? " is too large. Numbers must lie within ±1e100."
                                            : text(cell).matches("(?s).*\\p{Sc}.*")
                                                    ? " is not an amount in the column's one currency."
                                                    : " is not a finite number."));
            return Double.NaN;
        }
        return value;
    }

    /** A blank cell is false. */
    public boolean flag(int cell) {
        if (isBlank(cell)) {
            return false;
        }
        char first = row.text()[row.from(cell)];
        if (row.to(cell) - row.from(cell) == 1 && (first == '0' || first == '1')) {
            return first == '1';
        }
        return switch (text(cell).toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "wahr", "vrai", "verdadero" -> true;
            case "false", "f", "no", "n", "falsch", "faux", "falso" -> false;
            default -> {
                double value = tryNumber(cell);
                if (value != 0 && value != 1) {
                    fault(cell, Findings.quote(text(cell)) + " is not a flag. Write 1 or 0, true or false, yes or no.");
                }
                yield value == 1;
            }
        };
    }

    public void fault(int cell, String detail) {
        findings.fault(row.line(), header.names().get(cell), detail);
    }

    double tryNumber(int cell) {
        return numbers.parse(row, cell, header.names().get(cell));
    }
}
