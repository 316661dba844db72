package dev.surety.internal.canonical;

import java.io.IOException;

/** Says that bytes which should be a canonical table are not what Surety writes, and where. */
public final class MalformedTableException extends IOException {
    private static final long serialVersionUID = 1;

    private final long line;

    /**
     * Reports a line that is not canonical.
     *
     * @param line the line on which the faulty row begins; the header is line 1
     * @param cause a sentence that says what is wrong there
     */
    MalformedTableException(long line, String cause) {
        super("Line " + line + " of the table is not canonical. " + cause);
        this.line = line;
    }

    public long line() {
        return line;
    }
}
