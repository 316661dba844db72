package dev.surety.table;

import java.util.Arrays;

/** Receives a table cell by cell, its header first. */
public interface CellWriter {

    void text(String label);

    void number(double value);

    void endRow();

    default void header(String... names) {
        Arrays.stream(names).forEach(this::text);
        endRow();
    }

    default void label(ReadyLabel label) {
        text(label.text());
    }
}
