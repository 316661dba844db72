package dev.surety.internal.learn;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.table.ColumnNames;
import dev.surety.table.Spelling;
import dev.surety.table.Value;
import dev.surety.table.ValueColumn;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A feature cut into a few bins, with the conditions that can be put on it. */
final class BinnedFeature {
    private static final String STEP = "step";
    private static final int MOST_CUTS = 64;
    private static final int UNLIKE_CUTS = 8;
    private static final int MOST_LABELS = 30;
    private static final int LONGEST_LABEL = 100;

    // A comparison never holds for a gap. The other bin has rare labels, or Python's word for a missing number.
    private static final int GAP = 0;
    private static final int OTHER = 1;
    private static final int FIRST = 2;

    final byte[] bin;
    final int bins;
    private final String name;
    private final List<String> literals = new ArrayList<>();
    private final List<Condition> fixed = new ArrayList<>();
    private final boolean numeric;

    /**
     * Holds a condition on one feature, as the bins in which it holds.
     *
     * @param breadth how freely it was chosen, in conditions of the plainest kind
     */
    record Condition(BinnedFeature feature, BitSet bins, String text, double breadth) {
        boolean isNarrowerThan(Condition other) {
            return feature.equals(other.feature)
                    && !bins.equals(other.bins)
                    && bins.stream().allMatch(other.bins::get);
        }

        boolean holds(int row) {
            return bins.get(feature.bin[row]);
        }
    }

    BinnedFeature(String name, ValueColumn column) {
        this.name = Expression.column(name);
        this.bin = new byte[column.size()];
        this.numeric = column.labels().stream().allMatch("none"::equalsIgnoreCase)
                && IntStream.range(0, bin.length).anyMatch(row -> !Double.isNaN(column.number(row)));
        this.bins = FIRST + (numeric ? cut(column) : sort(column));
        fixed.add(condition(GAP, GAP + 1, "is null"));
        fixed.add(condition(OTHER, bins, "is not null"));
    }

    /** Returns all that a learned rule may read: the features, the state, and if asked for the step. */
    static List<BinnedFeature> allOf(LoadedLog rows, Vocabulary names, boolean withStep) {
        Log log = rows.log();
        List<BinnedFeature> features = new ArrayList<>();
        rows.extras().features().forEach((name, column) -> features.add(new BinnedFeature(name, column)));
        ColumnNames taken = new ColumnNames(List.copyOf(rows.extras().features().keySet()));
        if (log.space().size() > 1 && taken.find(Vocabulary.STATE).length == 0) {
            features.add(new BinnedFeature(Vocabulary.STATE, states(log, names)));
        }
        if (withStep && taken.find(STEP).length == 0) {
            ValueColumn steps = new ValueColumn(bytes -> {});
            IntStream.range(0, log.rows())
                    .forEach(row -> steps.add(row - log.starts().previousSetBit(row)));
            features.add(new BinnedFeature(STEP, steps));
        }
        return features;
    }

    private static ValueColumn states(Log log, Vocabulary names) {
        List<Value> values =
                log.space().states().names().stream().map(names::valueOf).toList();
        int[] state = log.space().stateOfPairs();
        ValueColumn column = new ValueColumn(bytes -> {});
        for (int pair : log.pair()) {
            Value value = values.get(state[pair]);
            if (Double.isNaN(value.number())) {
                column.add(value.label());
            } else {
                column.add(value.number());
            }
        }
        return column;
    }

    /** Returns the expression that holds where all the conditions do. */
    static Expression allHold(List<Condition> conditions) {
        return Expression.parse(conditions.isEmpty() ? "true" : textOf(conditions));
    }

    static String textOf(List<Condition> conditions) {
        return conditions.stream().map(Condition::text).sorted().collect(joining(" and "));
    }

    /** Returns about how many unlike conditions the feature offers. Neighbouring cuts of a number pick nearly the same rows. */
    int alternatives() {
        int values = bins - FIRST;
        return values <= 2 ? 2 : 2 * (numeric ? Math.min(values - 1, UNLIKE_CUTS) : values);
    }

    /**
     * Returns the conditions to try on this feature.
     *
     * @param sums the gain in each bin
     */
    List<Condition> conditions(double[] sums) {
        int[] gaining = IntStream.range(FIRST, bins).filter(b -> sums[b] > 0).toArray();
        if (numeric || gaining.length < 2 || gaining.length > bins - FIRST - 2) {
            return fixed;
        }
        BitSet chosen = new BitSet();
        Arrays.stream(gaining).forEach(chosen::set);
        String list =
                Arrays.stream(gaining).mapToObj(b -> literals.get(b - FIRST)).collect(joining(", ", " in (", ")"));
        return Stream.concat(
                        fixed.stream(),
                        Stream.of(new Condition(this, chosen, name + list, Math.max(1, (bins - FIRST) / 6.0))))
                .toList();
    }

    private int cut(ValueColumn column) {
        double[] sorted = IntStream.range(0, bin.length)
                .mapToDouble(column::number)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        IntToDoubleFunction quantile = half -> sorted[(int) ((long) half * (sorted.length - 1) / (2 * MOST_CUTS))];
        double[] cuts = IntStream.range(0, MOST_CUTS)
                .mapToDouble(i ->
                        roundest(quantile.applyAsDouble(Math.max(0, 2 * i - 1)), quantile.applyAsDouble(2 * i + 1)))
                .filter(cut -> cut < sorted[sorted.length - 1])
                .sorted()
                .distinct()
                .toArray();
        for (int row = 0; row < bin.length; row++) {
            double value = column.number(row);
            int found = Arrays.binarySearch(cuts, value);
            bin[row] = (byte)
                    (Double.isNaN(value)
                            ? column.labelAt(row) < 0 ? GAP : OTHER
                            : FIRST + (found >= 0 ? found : -found - 1));
        }
        for (int i = 0; i < cuts.length; i++) {
            fixed.add(condition(FIRST, FIRST + i + 1, "<= " + Spelling.of(cuts[i])));
            fixed.add(condition(FIRST + i + 1, FIRST + cuts.length + 1, "> " + Spelling.of(cuts[i])));
        }
        return cuts.length + 1;
    }

    /** Returns the number with the fewest digits from low up to high, so that a rule says 150 and not 148.41. */
    private static double roundest(double low, double high) {
        if (low <= 0 && high > 0) {
            return 0;
        }
        for (int digits = 1; digits < 16; digits++) {
            double rounded = Double.parseDouble(new BigDecimal(Spelling.of(low))
                    .round(new MathContext(digits, RoundingMode.CEILING))
                    .toString());
            if (rounded < high) {
                return rounded + 0.0;
            }
        }
        return low;
    }

    private int sort(ValueColumn column) {
        Map<Value, Long> counts = IntStream.range(0, bin.length)
                .mapToObj(column::get)
                .filter(value -> !value.isMissing() && value.label().length() <= LONGEST_LABEL)
                .collect(Collectors.groupingBy(value -> value, Collectors.counting()));
        List<Value> common = counts.entrySet().stream()
                .sorted(Map.Entry.<Value, Long>comparingByValue()
                        .reversed()
                        .thenComparing(entry -> entry.getKey().label()))
                .limit(MOST_LABELS)
                .map(Map.Entry::getKey)
                .sorted(Comparator.comparing(Value::label, Labels.ORDER))
                .toList();
        for (int row = 0; row < bin.length; row++) {
            Value value = column.get(row);
            bin[row] = (byte) (value.isMissing() ? GAP : FIRST + common.indexOf(value));
        }
        for (int i = 0; i < common.size(); i++) {
            literals.add(
                    common.get(i).text() == null
                            ? common.get(i).label()
                            : Expression.text(common.get(i).label()));
            fixed.add(condition(FIRST + i, FIRST + i + 1, "= " + literals.get(i)));
        }
        for (int i = 0; i < common.size(); i++) {
            Condition others = condition(OTHER, FIRST + common.size(), "<> " + literals.get(i));
            others.bins().clear(FIRST + i);
            fixed.add(others);
        }
        return common.size();
    }

    private Condition condition(int from, int to, String test) {
        BitSet chosen = new BitSet();
        chosen.set(from, to);
        return new Condition(this, chosen, name + " " + test, 1);
    }
}
