package dev.surety.internal.format.row;

import static java.util.stream.Collectors.joining;

import dev.surety.table.BadTableException;
import java.util.List;

/** The one way in which a nested value is written into a cell: compact JSON with sorted keys. Digests depend on it. */
public final class NestedText {

    public static final String NULL = "null";

    private NestedText() {}

    /**
     * Writes values as a JSON array. An array of one value that is not text is that value, since tools wrap actions and
     * rewards so.
     */
    public static String array(List<String> values) {
        return values.size() == 1 && !values.get(0).startsWith("\"")
                ? values.get(0)
                : "[" + String.join(",", values) + "]";
    }

    /**
     * Writes a JSON object with its members sorted.
     *
     * @param members each from {@link #member}
     */
    public static String object(List<String> members) {
        return members.stream().sorted().collect(joining(",", "{", "}"));
    }

    public static String member(String key, String value) {
        return quoted(key) + ":" + value;
    }

    public static String quoted(String text) {
        StringBuilder json = new StringBuilder(text.length() + 2).append('"');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '"', '\\' -> json.append('\\').append(c);
                case '\n' -> json.append("\\n");
                case '\r' -> json.append("\\r");
                case '\t' -> json.append("\\t");
                default -> {
                    if (c < ' ') {
                        json.append("\\u%04x".formatted((int) c));
                    } else {
                        json.append(c);
                    }
                }
            }
        }
        return json.append('"').toString();
    }

    /** Returns a whole value as a cell, in which null is empty. */
    public static String cell(String json) {
        return json.equals(NULL) ? "" : json;
    }

    public static BadTableException tooLong(long line) {
        return BadTableException.at(line, null, "A nested value is too long to be a cell.");
    }
}
