package dev.surety.internal.ingest.log;

import static java.util.Objects.requireNonNull;

import dev.surety.internal.ingest.sketch.ColumnSample;
import dev.surety.internal.ingest.sketch.IdSet;
import dev.surety.internal.ingest.sketch.Significance;
import dev.surety.table.Cells;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** Keeps every value of the few ignored columns that may hold ids, while a log is read. */
final class IdColumns {
    /** Headers of what is logged once or randomised as a whole, such as id, user_id and sessionId. */
    private static final Pattern OF_A_ROW_OR_UNIT = Pattern.compile(
            "(?i)(.*[ _.-])?(user|customer|visitor|client|member|player|patient|subscriber|account|cookie|session|visit"
                    + "|request|event|decision|impression|row)[ _.-]?(id|uuid|key|no|number)|id|uid|uuid|guid|user|customer|visitor|email");

    /** Headers of any other id, which may as well name a product or a campaign. */
    private static final Pattern OF_AN_ID = Pattern.compile("(?i:.*[ _.-](id|uuid|guid|key))|.*[a-z](Id|ID)");

    /** Values such as u1042 and 9f86-d081. Times and amounts have other characters. */
    private static final Pattern CODE = Pattern.compile("(?=.*\\d)(?=.*\\p{L})[\\p{L}\\d_-]+|\\d{15,}");

    private static final Pattern WHOLE = Pattern.compile("\\d+(\\.0)?");

    /** The columns that are followed until so many rows have shown which of them hardly repeat, and those that are kept. */
    private static final int MOST_TRIED = 32;

    private static final int ROWS_TO_CHOOSE = 4096;
    private static final int MOST_KEPT = 3;

    /** A column whose values come more often than this on average is a category, unless its header says otherwise. */
    private static final int MOST_ROWS_PER_ID = 4;

    /** Fewer values can all differ by luck. */
    private static final int FEWEST_UNIQUE = 50;

    /** The words for a missing value, such as NULL, are no longer. */
    private static final int LONGEST_MISSING = 4;

    /** Stands for a missing id. */
    static final long NONE = 0;

    /** Returns whether a column's header names a user or the like, and one of its sampled values has several rows. */
    static boolean repeatsAUnit(ColumnSample column) {
        return OF_A_ROW_OR_UNIT.matcher(column.name).matches()
                && column.byValue.groups().stream().anyMatch(group -> group.count > 1);
    }

    /** Why a column may hold ids, the best reason first. */
    private enum Sign {
        ROW_OR_UNIT,
        ID,
        WHOLE_NUMBER
    }

    /** One column's hashes, by row. */
    static final class IdColumn {
        final String name;
        final LongArrayList hashes = new LongArrayList();
        private final int cell;
        private @Nullable Sign sign;
        private boolean seen;
        private final DoubleSummaryStatistics numbers = new DoubleSummaryStatistics();

        private IdColumn(String name, int cell) {
            this.name = name;
            this.cell = cell;
            this.sign = OF_A_ROW_OR_UNIT.matcher(name).matches()
                    ? Sign.ROW_OR_UNIT
                    : OF_AN_ID.matcher(name).matches() ? Sign.ID : null;
        }

        /** Returns whether so many distinct values among so many can be ids. */
        boolean holdsIds(long distinct, long values) {
            return sign == Sign.ROW_OR_UNIT
                    || (sign == Sign.ID ? MOST_ROWS_PER_ID * distinct >= values : distinct == values);
        }

        /** Returns whether so many values, which all differ, do so by design. Amounts differ by luck where their range is wide. */
        boolean identifies(long values) {
            double pairs = (double) values * (double) (values - 1) / 2;
            return sign == Sign.ROW_OR_UNIT
                    || (values >= FEWEST_UNIQUE
                            && (sign == Sign.ID
                                    || pairs / (numbers.getMax() - numbers.getMin() + 1) > Significance.ENOUGH));
        }

        private void read(Cells current) {
            String text = current.text(cell);
            boolean missing = text.length() <= LONGEST_MISSING && current.isMissing(cell);
            if (!missing && !seen && sign == null) {
                sign = CODE.matcher(text).matches()
                        ? Sign.ID
                        : WHOLE.matcher(text).matches() ? Sign.WHOLE_NUMBER : null;
            }
            seen |= !missing;
            if (!missing && sign == Sign.WHOLE_NUMBER) {
                numbers.accept(NumberUtils.toDouble(text));
            }
            hashes.add(missing ? NONE : IdSet.hashOf(text));
        }

        /**
         * Returns whether the column could hold ids. A row may be repeated for each step of an episode, so a value
         * counts once for each run of rows.
         */
        private boolean isPromising() {
            LongOpenHashSet distinct = new LongOpenHashSet();
            long runs = 0;
            for (int row = 0; row < hashes.size(); row++) {
                long hash = hashes.getLong(row);
                if (hash != NONE && (row == 0 || hash != hashes.getLong(row - 1))) {
                    distinct.add(hash);
                    runs++;
                }
            }
            return sign != null && holdsIds(distinct.size(), runs);
        }
    }

    private final Table table;
    private List<IdColumn> columns;

    /**
     * Picks the columns that could hold ids.
     *
     * @param cells the ignored ones
     */
    IdColumns(Table table, int[] cells) {
        this.table = table;
        int[] outcomes = ArrayUtils.addAll(table.cells(LogColumns.METRICS), table.cells(LogColumns.SCORES));
        this.columns = Arrays.stream(cells)
                .filter(cell -> !ArrayUtils.contains(outcomes, cell))
                .mapToObj(cell -> new IdColumn(table.nameOf(cell), cell))
                .sorted(Comparator.comparing(column -> column.sign == null))
                .limit(MOST_TRIED)
                .toList();
    }

    /** Takes the table's current row, which has this number. */
    void read(int row) {
        if (row % ROWS_TO_CHOOSE == 0) {
            columns = row == ROWS_TO_CHOOSE ? chosen() : columns;
            // While a list grows by half, its old array is held too.
            table.claim(20L * ROWS_TO_CHOOSE * columns.size());
        }
        for (IdColumn column : columns) {
            column.read(table.current());
        }
    }

    /** Returns the columns that are worth keeping, by the rows so far. */
    List<IdColumn> chosen() {
        return columns.stream()
                .filter(column -> column.hashes.size() > ROWS_TO_CHOOSE || column.isPromising())
                .sorted(Comparator.comparing(column -> requireNonNull(column.sign)))
                .limit(MOST_KEPT)
                .toList();
    }
}
