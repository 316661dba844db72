package dev.surety.internal.ingest.sketch;

/**
 * What one source of keys, such as the time, shows of a file's rows.
 *
 * @param byPosition whether the keys count rows in the file's order
 * @param entries ascending. From the top: 43 bits of the key's hash, 9 of its rows' cells, 9 of their decisions, and 2
 *     of their {@link Rarity}
 */
public record KeySketch(boolean byPosition, long[] entries) {

    private static final int KEY_SHIFT = 20;
    private static final int CELLS_SHIFT = 11;
    private static final int DECISIONS_SHIFT = 2;
    private static final long HASH_MASK = (1 << 9) - 1;
    private static final long RARITY_MASK = 3;

    /** This share of the keys must agree, and not all, since an export's last rows may be incomplete. */
    private static final double AGREEING = 0.9;

    /** Fresh rewards of the same users agree on fewer of the unusual rows. A later export may have a few more of them. */
    private static final double UNUSUAL_AGREEING = 0.75;

    /** Two fresh files that are sorted alike agree by position on much, so nearly all must. */
    private static final double UNUSUAL_AGREEING_BY_POSITION = 0.98;

    /** Fewer keys can agree by chance. */
    private static final int FEWEST_KEYS = 30;

    private static final int FEWEST_UNUSUAL = 5;

    /** With so many keys and hardly an unusual one, nothing tells fresh rows from old. Overcounting risk is the safe error. */
    private static final int MANY_KEYS = 200;

    /** Each agrees by chance about once in a hundred times. Of a window of days, the two at its edges may differ. */
    private static final int FEWEST_CROWDS = 3;

    private static final double CROWDS_AGREEING = 0.6;

    /** How much a key's rows say when they agree. The usual reward says little, since fresh rows have it too. */
    public static final class Rarity {
        public static final int USUAL = 0;
        public static final int UNUSUAL_FOR_THE_ACTION = 1;
        public static final int UNUSUAL_FOR_THE_STATE_TOO = 2;

        /** A crowd is this many unusual rows, so that their totals seldom recur. */
        public static final int CROWD = 3;

        private Rarity() {}
    }

    public static long entry(KeySample.Group group, int rarity) {
        return group.key >>> KEY_SHIFT << KEY_SHIFT
                | (Hashes.of(group.cells) & HASH_MASK) << CELLS_SHIFT
                | (Hashes.of(group.decisions) & HASH_MASK) << DECISIONS_SHIFT
                | rarity;
    }

    /**
     * Returns whether two sketches show the same rows, by their cells or by their decisions. The cells agree under
     * another mapping, and the decisions when other columns were changed.
     */
    boolean matches(KeySketch other) {
        return byPosition == other.byPosition && (agrees(other, CELLS_SHIFT) || agrees(other, DECISIONS_SHIFT));
    }

    private boolean agrees(KeySketch other, int shift) {
        // Each counts the keys of that rarity or more.
        int[] shared = new int[Rarity.CROWD + 1];
        int[] same = new int[Rarity.CROWD + 1];
        int at = 0;
        for (long mine : entries) {
            while (at < other.entries.length && other.entries[at] >>> KEY_SHIFT < mine >>> KEY_SHIFT) {
                at++;
            }
            if (at < other.entries.length && other.entries[at] >>> KEY_SHIFT == mine >>> KEY_SHIFT) {
                long theirs = other.entries[at];
                long rarest = Math.max(mine & RARITY_MASK, theirs & RARITY_MASK);
                for (int rarity = 0; rarity <= rarest; rarity++) {
                    shared[rarity]++;
                    same[rarity] += ((mine ^ theirs) >>> shift & HASH_MASK) == 0 ? 1 : 0;
                }
            }
        }
        if (same[Rarity.CROWD] >= FEWEST_CROWDS && same[Rarity.CROWD] >= CROWDS_AGREEING * shared[Rarity.CROWD]) {
            return true;
        }
        double unusual = byPosition ? UNUSUAL_AGREEING_BY_POSITION : UNUSUAL_AGREEING;
        return shared[Rarity.USUAL] >= (same[Rarity.UNUSUAL_FOR_THE_ACTION] >= FEWEST_UNUSUAL ? FEWEST_KEYS : MANY_KEYS)
                && same[Rarity.USUAL] >= AGREEING * shared[Rarity.USUAL]
                && same[Rarity.UNUSUAL_FOR_THE_ACTION] >= unusual * shared[Rarity.UNUSUAL_FOR_THE_ACTION]
                && same[Rarity.UNUSUAL_FOR_THE_STATE_TOO] >= unusual * shared[Rarity.UNUSUAL_FOR_THE_STATE_TOO];
    }
}
