package dev.surety.pages;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * How often a log tried each action in each state, as a grid that fits a page. Many states are grouped into bands, the
 * most visited first, and rare actions share a column. A cell keeps how many of its pairs are at each level, since a mean
 * would hide the gaps.
 */
record CoverageGrid(List<String> columns, List<Row> rows, boolean banded) {
    static final List<String> LEVELS =
            List.of("never", "1 to 9 times", "10 to 99 times", "100 to 999 times", "1,000 times or more");

    private static final int MOST_SINGLE_STATES = 40;
    private static final int BANDS = 20;
    private static final int MOST_COLUMNS = 8;

    record Row(String label, String note, List<Cell> cells) {}

    /** @param pairs how many are at each of the {@link #LEVELS} */
    record Cell(long[] pairs, long visits) {
        long size() {
            return Arrays.stream(pairs).sum();
        }

        /** Where a level's part of the bar begins. The better covered parts come first. */
        String from(int level) {
            return width(Arrays.stream(pairs, level + 1, pairs.length).sum());
        }

        String width(long count) {
            return String.format(Locale.ROOT, "%.2f%%", 100.0 * (double) count / (double) size());
        }

        String description() {
            return size() == 1
                    ? "logged " + PageText.count(visits, "time")
                    : IntStream.range(0, pairs.length)
                            .filter(level -> pairs[level] > 0)
                            .mapToObj(level -> Figures.count(pairs[level]) + " " + LEVELS.get(level))
                            .collect(joining("; ", "pairs logged: ", ""));
        }
    }

    static CoverageGrid of(VisitTotals visits) {
        Space space = visits.space();
        long[] ofAction = new long[space.actions().size()];
        for (int pair = 0; pair < space.pairs(); pair++) {
            ofAction[space.action()[pair]] += visits.ofPair()[pair];
        }
        boolean pooled = ofAction.length > MOST_COLUMNS;
        int[] shown = IntStream.range(0, ofAction.length).toArray();
        if (pooled) {
            shown = Arrays.copyOf(mostFirst(shown, action -> ofAction[action]), MOST_COLUMNS - 1);
        }
        List<String> columns = new ArrayList<>(
                Arrays.stream(shown).mapToObj(space.actions()::get).toList());
        int[] columnOf = new int[ofAction.length];
        Arrays.fill(columnOf, shown.length);
        for (int column = 0; column < shown.length; column++) {
            columnOf[shown[column]] = column;
        }
        if (pooled) {
            columns.add(PageText.count(ofAction.length - shown.length, "other action"));
        }
        // A state that the log reaches and never acts in is the widest gap of all.
        int[] states = IntStream.range(0, space.size()).toArray();
        boolean banded = states.length > MOST_SINGLE_STATES;
        return new CoverageGrid(
                columns,
                banded
                        ? bands(visits, states, columnOf)
                        : Arrays.stream(states)
                                .mapToObj(x -> new Row(
                                        space.states().get(x),
                                        PageText.count(visits.ofState(x), "visit"),
                                        cells(visits, new int[] {x}, columnOf)))
                                .toList(),
                banded);
    }

    /** How many pairs are at a level, in the whole grid. */
    long pairs(int level) {
        return rows.stream()
                .flatMap(row -> row.cells().stream())
                .mapToLong(cell -> cell.pairs()[level])
                .sum();
    }

    long pairs() {
        return IntStream.range(0, LEVELS.size()).mapToLong(this::pairs).sum();
    }

    private static List<Row> bands(VisitTotals visits, int[] states, int[] columnOf) {
        int[] sorted = mostFirst(states, visits::ofState);
        return IntStream.range(0, BANDS)
                .mapToObj(band -> {
                    int from = (int) ((long) band * sorted.length / BANDS);
                    int to = (int) ((band + 1L) * sorted.length / BANDS);
                    long most = visits.ofState(sorted[from]);
                    long least = visits.ofState(sorted[to - 1]);
                    return new Row(
                            Figures.count(from + 1) + " to " + Figures.count(to),
                            (least == most ? "" : Figures.count(least) + " to ") + PageText.count(most, "visit"),
                            cells(visits, Arrays.copyOfRange(sorted, from, to), columnOf));
                })
                .toList();
    }

    private static List<Cell> cells(VisitTotals visits, int[] states, int[] columnOf) {
        int columns = Math.min(columnOf.length, MOST_COLUMNS);
        long[][] pairs = new long[columns][LEVELS.size()];
        long[] total = new long[columns];
        for (int column : columnOf) {
            pairs[column][0] += states.length;
        }
        for (int x : states) {
            for (int pair = visits.space().from(x); pair < visits.space().to(x); pair++) {
                int column = columnOf[visits.space().action()[pair]];
                int digits = Long.toString(visits.ofPair()[pair]).length();
                pairs[column][0]--;
                pairs[column][Math.min(digits, LEVELS.size() - 1)]++;
                total[column] += visits.ofPair()[pair];
            }
        }
        return IntStream.range(0, columns)
                .mapToObj(column -> new Cell(pairs[column], total[column]))
                .toList();
    }

    private static int[] mostFirst(int[] items, IntToLongFunction count) {
        int[] sorted = items.clone();
        IntArrays.stableSort(sorted, (a, b) -> Long.compare(count.applyAsLong(b), count.applyAsLong(a)));
        return sorted;
    }
}
