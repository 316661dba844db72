package dev.surety.internal.ingest.log;

import dev.surety.internal.ingest.sketch.ColumnSample;
import dev.surety.internal.ingest.sketch.KeySample;
import dev.surety.internal.ingest.sketch.Significance;
import java.util.Arrays;
import java.util.BitSet;

/** Weighs whether a column names the true episodes, in a log whose episodes were cut from the file's order. */
final class InterleavingEvidence {

    /** The share of values that must end in exactly one flagged row. A few users may have come back. */
    private static final double NEARLY_ALL = 0.9;

    /** By chance, rows with any end flag among them have just one, and on the last, at most this often. */
    private static final double CHANCE = 0.5;

    private final int[] episodeOf;
    private final BitSet flagged = new BitSet();

    InterleavingEvidence(RawLog raw, DecisionOrder arrangement) {
        raw.table.claim((long) Integer.BYTES * raw.rows());
        episodeOf = new int[raw.rows()];
        Arrays.fill(episodeOf, -1);
        int episode = -1;
        for (int i = 0; i < arrangement.order().length; i++) {
            episode += arrangement.starts().get(i) ? 1 : 0;
            episodeOf[arrangement.order()[i]] = episode;
        }
        for (int row = 0; row < episodeOf.length; row++) {
            // A row that only shows a final state belongs with the one above.
            if (episodeOf[row] < 0) {
                episodeOf[row] = row == 0 ? 0 : episodeOf[row - 1];
            }
            if (raw.flags.get(row) != 0) {
                flagged.set(episodeOf[row]);
            }
        }
    }

    /**
     * Returns the evidence, in nats, that this column holds the ids of interleaved episodes. Only values with a row in
     * an episode that another flag ended count, so a copy of the true ids gives 0.
     */
    double of(ColumnSample column) {
        int trials = 0;
        int hits = 0;
        for (KeySample.Group group : column.byValue.groups()) {
            int last = episodeOf[group.endRow];
            if (group.ends > 0
                    && group.rows.intStream().anyMatch(row -> episodeOf[row] != last && flagged.get(episodeOf[row]))) {
                trials++;
                hits += group.ends == 1 && group.rows.intStream().allMatch(row -> episodeOf[row] <= last) ? 1 : 0;
            }
        }
        return hits < NEARLY_ALL * trials ? 0 : Significance.ofHits(hits, trials, CHANCE * trials);
    }
}
