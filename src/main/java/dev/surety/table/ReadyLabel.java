package dev.surety.table;

/**
 * A label that is written often.
 *
 * @param bytes a comma and then its text, the first byte lowest, or 0 if that does not fit or needs quotes
 */
public record ReadyLabel(String text, long bytes) {
    public static ReadyLabel of(String text) {
        long bytes = 0;
        for (int i = text.length() - 1; i >= 0; i--) {
            char c = text.charAt(i);
            if (i >= Long.BYTES - 1 || !CanonicalWriter.isPlain(c)) {
                return new ReadyLabel(text, 0);
            }
            bytes = bytes << 8 | c;
        }
        return new ReadyLabel(text, bytes << 8 | ',');
    }
}
