package dev.surety.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the first rows of a table, and stops its writing there. */
final class FirstRows implements CellWriter {

    private final int wanted;
    private final List<Map<String, String>> rows = new ArrayList<>();
    private List<String> names = List.of();
    private Map<String, String> row = new LinkedHashMap<>();

    private FirstRows(int wanted) {
        this.wanted = wanted;
    }

    static List<Map<String, String>> of(Content content, int wanted) {
        FirstRows head = new FirstRows(wanted);
        try {
            content.writeTo(head);
            return head.rows;
        } catch (Enough e) {
            return head.rows;
        }
    }

    @Override
    public void header(String... header) {
        names = List.of(header);
    }

    @Override
    public void text(String label) {
        row.put(names.get(row.size()), label);
    }

    @Override
    public void number(double value) {
        text(Spelling.of(value));
    }

    @Override
    public void endRow() {
        rows.add(row);
        row = new LinkedHashMap<>();
        if (rows.size() == wanted) {
            throw new Enough();
        }
    }

    private static final class Enough extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
