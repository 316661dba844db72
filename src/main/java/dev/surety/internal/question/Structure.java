package dev.surety.internal.question;

import dev.surety.engine.mdp.Log;
import dev.surety.table.Value;
import dev.surety.table.ValueColumn;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a hypothesis's tables do not show of its log and its policies.
 *
 * @param features by name, with the rows of the hypothesis's log
 * @param unseen the state without data that stands for wherever else a rule may act, if the tables have one
 * @param leftAlone whether the conditions prove that the candidate acts as the baseline does on the goal's segment
 * @param episodes null where the tables were given as they are
 * @param denominator present if the goal is a ratio
 */
public record Structure(
        Map<String, ValueColumn> features,
        @Nullable String unseen,
        boolean leftAlone,
        @Nullable Episodes episodes,
        Ratio.@Nullable Denominator denominator) {
    public static final Structure NONE = new Structure(Map.of(), null, false);

    /** The name of the feature that tells episodes apart, once each of their decisions is a row on its own. */
    public static final String EPISODE = "(episode)";

    /** The name by which a condition on a log's rows reads their time. */
    public static final String TIME = "(time)";

    public Structure(Map<String, ValueColumn> features, @Nullable String unseen, boolean leftAlone) {
        this(features, unseen, leftAlone, null, null);
    }

    public @Nullable Arms arms() {
        return episodes == null ? null : episodes.arms();
    }

    public BitSet unknownRewards() {
        return episodes == null ? new BitSet() : episodes.unknownRewards();
    }

    /** Returns the features and the time on the log's own rows, which may be counts. */
    public Map<String, IntFunction<Value>> countedColumns(Log log) {
        return columns(log, UnaryOperator.identity());
    }

    /**
     * Returns what was known before each action of a log that was made from the hypothesis's: the features, and the time.
     *
     * @param writeOut makes that log, by copying or leaving out counted rows whatever their rewards
     */
    public Map<String, IntFunction<Value>> columns(Log log, UnaryOperator<Log> writeOut) {
        // Rows that carry their own number as their reward show where each copy came from.
        Log copies = log.isOrdered()
                ? log
                : writeOut.apply(log.withReward(
                        IntStream.range(0, log.rows()).asDoubleStream().toArray()));
        IntUnaryOperator source = log.isOrdered() ? row -> row : row -> (int) copies.reward()[row];
        Map<String, IntFunction<Value>> columns = new TreeMap<>();
        double[] time = copies.time();
        if (time != null) {
            columns.put(TIME, row -> Value.of(time[row]));
        }
        features.forEach((name, column) -> columns.put(name, row -> column.get(source.applyAsInt(row))));
        return columns;
    }
}
