package dev.surety.table;

/**
 * The largest file that is read.
 *
 * @param unpackRatio how many times its own size an archive may unpack to, once it has given 64 MB
 */
public record Limits(
        long bytes,
        long unpackedBytes,
        int unpackRatio,
        int rows,
        int states,
        int actions,
        int columns,
        int labelLength,
        int jsonDepth) {

    /**
     * These limits allow anything. They are for what is already stored, which must open whatever the limits are today.
     */
    public static final Limits NONE = new Limits(
            Long.MAX_VALUE,
            Long.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE);
}
