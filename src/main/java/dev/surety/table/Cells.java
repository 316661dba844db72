package dev.surety.table;

import dev.surety.internal.format.row.Row;
import dev.surety.internal.message.Message;
import dev.surety.internal.text.NaMeaning;
import org.jspecify.annotations.Nullable;

/** The cells of a table's current row, as values. One that is wrong is recorded as a fault. */
public final class Cells {
    private final Row row;
    private final Header header;
    private final NumberParser numbers;
    private final Findings findings;
    private final NaScout scout;
    private final DerivedCells derived;

    Cells(Row row, Header header, NumberParser numbers, Findings findings, NaScout scout) {
        this.scout = scout;
        this.row = row;
        this.header = header;
        this.numbers = numbers;
        this.findings = findings;
        this.derived = new DerivedCells(header, this);
    }

    /** Returns whether the cell is absent or empty. */
    public boolean isBlank(int cell) {
        return cell < 0 || row.from(cell) == row.to(cell);
    }

    /** Returns whether the cell is blank, or holds a word by which tools mark a missing value. */
    public boolean isMissing(int cell) {
        return isBlank(cell)
                || (row.text()[row.from(cell)] >= 'A' && row.get(cell).matches("(?i)na|nan|n/a|null|none|\\\\N"));
    }

    public String text(int cell) {
        return row.get(cell);
    }

    /**
     * Returns a hash of the cell's text, which is 0 if it is blank. Zeros that end a fraction do not count, since
     * formats differ in them. What is made of it is stored, so it never changes.
     */
    public long hash(int cell) {
        return row.hash(cell);
    }

    /** Returns the sum of all the cells' hashes, which depends neither on the columns' names nor on their order. */
    public long hashOfRow() {
        long sum = 0;
        for (int cell = 0; cell < header.width(); cell++) {
            sum += hash(cell);
        }
        return sum;
    }

    /** Returns a finite number, or NaN after recording a fault. */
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

    /** Reads a cell as a flag. A blank cell is false. */
    public boolean flag(int cell) {
        return flag(cell, null);
    }

    /**
     * Reads a cell as a flag, of which a blank one is false.
     *
     * @param column what the cell was taken for, so that a fault can say how to switch that off
     */
    public boolean flag(int cell, @Nullable Column column) {
        if (isBlank(cell)) {
            return false;
        }
        char first = row.text()[row.from(cell)];
        if (row.to(cell) - row.from(cell) == 1 && (first == '0' || first == '1')) {
            return first == '1';
        }
        double word = Value.ofFlag(text(cell));
        double value = Double.isNaN(word) ? tryNumber(cell) : word;
        if (value != 0 && value != 1) {
            String cause = Findings.quote(text(cell)) + " is not a flag. Write 1 or 0, true or false, yes or no.";
            String template = "%s If the column means something else, switch it off with %s.";
            fault(
                    cell,
                    column == null
                            ? Message.plain(cause)
                            : Message.of(template, cause, Message.parameter(column.parameter())));
        }
        return value == 1;
    }

    /** Reads a cell as {@link #number} does, except that a flag counts as 1 or 0. */
    public double outcome(int cell) {
        if (isBlank(cell) || row.text()[row.from(cell)] > '9') {
            double flag = Value.ofFlag(text(cell));
            if (!Double.isNaN(flag)) {
                return flag;
            }
            if (isMissing(cell)) {
                String cause = !isBlank(cell)
                        ? Findings.quote(text(cell)) + " is not a finite number."
                        : cell < header.width()
                                ? "The cell is empty. It must hold a number."
                                : "It comes to null on this row, and must be a number.";
                String template =
                        "%s If that means 0, say so with %s, as in filled:coalesce(spend, 0). Or drop such rows with %s.";
                fault(cell, Message.of(template, cause, Message.parameter("compute"), Message.parameter("where")));
                return Double.NaN;
            }
        }
        return number(cell);
    }

    /**
     * Returns the cell's number, or NaN if it is a label. Digits that a number would lose, as in 007 or a long id, make
     * a label.
     */
    public double quantity(int cell) {
        if (!Value.looksNumeric(row.text(), row.from(cell), row.to(cell))) {
            return Double.NaN;
        }
        double value = tryNumber(cell);
        return Math.abs(value) <= NumberParser.LARGEST ? value + 0.0 : Double.NaN;
    }

    /** Returns the number in a canonical cell that may hold a label instead, or else NaN. */
    public double storedNumber(int cell) {
        if (isBlank(cell) || row.text()[row.from(cell)] > '9') {
            return Double.NaN;
        }
        double value = tryNumber(cell);
        return Math.abs(value) <= NumberParser.LARGEST && Spelling.of(value).equals(text(cell)) ? value : Double.NaN;
    }

    /** Returns the cell as an expression sees it. */
    public Value value(int cell) {
        String text = text(cell);
        return text.isEmpty() || (Value.marksMissing(text) && !isNaLabel(cell, text))
                ? Value.MISSING
                : new Value(LabelRules.normalise(text), quantity(cell));
    }

    /** Returns whether a cell's text is NA, in a column where that is a label. */
    boolean isNaLabel(int cell, @Nullable String text) {
        return NaMeaning.isNa(text) && (cell < header.width() ? scout.isLabelIn(cell) : scout.isDerivedLabel());
    }

    BadTableException refusal(@Nullable String column, Message detail) {
        return BadTableException.at(row.line(), column, detail);
    }

    public void fault(int cell, String detail) {
        fault(cell, Message.plain(detail));
    }

    private void fault(int cell, Message detail) {
        findings.fault(row.line(), header.names().get(cell), detail);
    }

    double tryNumber(int cell) {
        return cell < header.width() ? numbers.parse(row, cell, header.names().get(cell)) : derivedNumber(cell);
    }

    /** Returns a derived cell's number. A derived number is spelt with a point, whatever the file's decimal mark. */
    private double derivedNumber(int cell) {
        Value value = derived.get(cell);
        if (!Double.isNaN(value.number()) || value.isMissing()) {
            return value.number();
        }
        return Spelling.plain(text(cell));
    }

    DerivedCells derived() {
        return derived;
    }
}
