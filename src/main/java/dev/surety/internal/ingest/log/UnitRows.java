package dev.surety.internal.ingest.log;

import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.ingest.sketch.KeySample;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Picks the rows by which the values of an ignored column are judged as units. Counts are judged as the decisions that they stand for. */
final class UnitRows {

    /** This many of a value's counted decisions suffice to show whether they are alike. */
    static final int MOST_DRAWS = 64;

    /** Headers of what a test may have been randomised by, such as user_id and store. */
    private static final Pattern UNIT_HEADER = Pattern.compile(
            "(?i)(.*[ _.-])?(user|customer|visitor|client|member|player|person|patient|subscriber|account|household|cookie|device"
                    + "|session|store|school|clinic|cluster)([ _.-]?(id|uuid|key|no|number|name))?|uid|email");

    private final RawLog raw;

    /** Later rows of an episode may depend on its first. Rows without an order must all be independent. */
    private final BitSet independent = new BitSet();

    private final boolean grouped;

    UnitRows(RawLog raw, DecisionOrder arrangement) {
        this.raw = raw;
        this.grouped = Arrays.stream(arrangement.order()).anyMatch(row -> raw.weight(row) != 1);
        IntStream.range(0, arrangement.order().length)
                .filter(arrangement::isFirst)
                .forEach(position -> independent.set(arrangement.order()[position]));
    }

    /** Returns whether any row stands for several decisions. */
    boolean areGrouped() {
        return grouped;
    }

    static boolean namesAUnit(String header) {
        return UNIT_HEADER.matcher(header).matches();
    }

    /** Returns one row for each of the file's that has the value. They are shuffled, since the file may be sorted by reward. */
    int[] ofFile(KeySample.Group value) {
        int[] rows =
                value.rows.intStream().flatMap(row -> copiesOf(row).limit(1)).toArray();
        IntArrays.quickSort(rows, (a, b) -> Long.compare(Hashes.of(1, a), Hashes.of(1, b)));
        return rows;
    }

    /** Returns the rows of some of the value's counted decisions, which are drawn without replacement. */
    int[] ofDecisions(KeySample.Group value) {
        // A sample that lacks some of the value's rows would lack whole outcomes.
        int[] rows = value.rows.size() < value.count
                ? new int[0]
                : value.rows.intStream().flatMap(this::copiesOf).toArray();
        long[] left =
                Arrays.stream(rows).mapToLong(row -> (long) raw.weight(row)).toArray();
        long total = Arrays.stream(left).sum();
        int[] drawn = new int[(int) Math.min(total, MOST_DRAWS)];
        for (int draw = 0; draw < drawn.length; draw++) {
            long place = Math.floorMod(Hashes.of(rows[0], draw), total - draw);
            int i = 0;
            for (; place >= left[i]; i++) {
                place -= left[i];
            }
            left[i]--;
            drawn[draw] = rows[i];
        }
        return drawn;
    }

    /** Returns the rows that count as independent among the two that a row of a summary table has become. */
    private IntStream copiesOf(int row) {
        return IntStream.of(row, row + raw.table.size()).filter(independent::get);
    }
}
