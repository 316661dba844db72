package dev.surety.internal.export;

import dev.surety.internal.expression.Expression;
import dev.surety.internal.expression.Printer;
import dev.surety.table.Spelling;

/** The databases whose SQL can be written, and how they differ. Each template takes its arguments as {@link String#formatted} does. */
public enum Dialect {
    POSTGRESQL(
            "normalize(trim(CAST(%1$s AS VARCHAR) COLLATE \"C\", %2$s))",
            "pg_typeof(%s) = CAST('boolean' AS regtype)",
            "%s ~ %s",
            "CAST(CAST('x' || substr(md5(%s), 1, 13) AS BIT(52)) AS BIGINT)"),
    DUCKDB(
            "nfc_normalize(trim(CAST(%1$s AS VARCHAR) COLLATE \"C\", %2$s))",
            "typeof(%s) = 'BOOLEAN'", "regexp_matches(%s, %s)", "CAST('0x' || substr(md5(%s), 1, 13) AS BIGINT)"),
    /** Trino's cast spells 1.5 as 1.5E0, which would be another label, so such numbers are formatted instead. */
    TRINO(
            "normalize(trim(CASE WHEN %1$s IS NOT NULL AND typeof(%1$s) IN ('double', 'real') THEN format('%%s', %1$s) ELSE CAST(%1$s AS VARCHAR) END, %2$s))",
            "typeof(%s) = 'boolean'", "regexp_like(%s, %s)", "from_base(substr(to_hex(md5(to_utf8(%s))), 1, 13), 16)"),
    /**
     * This dialect serves the bare CASE, which is not told its database. It cannot ask a column's type, so the text
     * true or false is a boolean.
     */
    COMMON(
            "trim(CAST(%1$s AS VARCHAR))",
            "CAST(%s AS VARCHAR) IN ('true', 'false')", "regexp_replace('=' || %s, %s, '') = ''", "");

    /** A space, a tab, a line's end and a no-break space. */
    private static final String BLANKS = "' ' || chr(9) || chr(10) || chr(13) || chr(160)";

    private final String text;
    private final String isBoolean;
    private final String matches;
    private final String hash;

    Dialect(String text, String isBoolean, String matches, String hash) {
        this.text = text;
        this.isBoolean = isBoolean;
        this.matches = matches;
        this.hash = hash;
    }

    /** Returns a column of any type as the text that a file would hold. */
    String text(String column) {
        return text.formatted(column, BLANKS);
    }

    String isBoolean(String column) {
        return isBoolean.formatted(column);
    }

    /** Returns whether all of a text matches. In the common form a sign goes in front, or empty text would pass. */
    String matches(String subject, String pattern) {
        return matches.formatted(subject, literal((this == COMMON ? "^=(" : "^(") + pattern + ")$"));
    }

    /** Returns the first 52 bits of a text's MD5, as a whole number. */
    String hash(String subject) {
        return hash.formatted(subject);
    }

    /** Returns text that sorts by its code points, as all text does in Trino. */
    String byCodePoints(String subject) {
        return this == TRINO ? subject : "(" + subject + ") COLLATE \"C\"";
    }

    /** Returns a number that is not whole in its shortest spelling. */
    String spelling(String number) {
        return (this == TRINO ? "format('%%s', %s)" : "CAST(%s AS VARCHAR)").formatted(number);
    }

    static String identifier(String name) {
        return Printer.quoted(name, "\"");
    }

    /**
     * Returns a label as an SQL literal. Some databases take a backslash in a literal for an escape, so none stands in
     * one.
     */
    static String literal(String label) {
        String quoted = Expression.text(label);
        return label.indexOf('\\') < 0 ? quoted : "(" + quoted.replace("\\", "' || chr(92) || '") + ")";
    }

    /**
     * Returns a number as an SQL literal. With an exponent, a database reads a fraction as a double, and not as a
     * decimal that it would round its own way.
     */
    static String literal(double number) {
        String spelt = Spelling.of(number);
        String typed = spelt.matches("-?\\d{1,9}") || spelt.contains("e") ? spelt : spelt + "e0";
        return number < 0 ? "(" + typed + ")" : typed;
    }

    static String asDouble(String number) {
        return "CAST(" + number + " AS DOUBLE PRECISION)";
    }
}
