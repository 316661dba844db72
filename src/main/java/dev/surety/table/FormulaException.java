package dev.surety.table;

import static java.util.Objects.requireNonNull;

/** A formula that cannot be read, or not worked out for a row. Whoever catches it adds the place. */
public final class FormulaException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public FormulaException(String sentence) {
        super(sentence, null, false, false);
    }

    public String sentence() {
        return requireNonNull(getMessage());
    }
}
