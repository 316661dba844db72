package dev.surety.internal.check;

import dev.surety.engine.mdp.Log;
import dev.surety.table.Value;
import dev.surety.table.ValueColumn;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What was known before each row's action, from which the return to go is guessed.
 *
 * @param columns by name: the features, the state, the step, and two summaries of the episode's earlier rewards
 * @param unknownRewards the rows whose reward is only a stand-in
 */
public record Covariates(Map<String, IntFunction<Value>> columns, BitSet unknownRewards) {
    public static final String STEP = "(step)";
    public static final String STATE = "(state)";

    /**
     * Collects the covariates of every row of a log.
     *
     * @param log has each row's own state, and the outcome as its reward
     */
    public static Covariates of(Log log, Map<String, ValueColumn> features, BitSet unknownRewards) {
        int[] step = new int[log.rows()];
        double[] mean = new double[log.rows()];
        for (int row = 0; row < step.length; row++) {
            step[row] = log.starts().get(row) ? 0 : step[row - 1] + 1;
            mean[row] = step[row] == 0 ? 0 : mean[row - 1] + (log.reward()[row - 1] - mean[row - 1]) / step[row];
        }
        int[] state = log.space().stateOfPairs();
        List<Value> states =
                log.space().states().names().stream().map(Value::of).toList();
        Map<String, IntFunction<Value>> columns = new TreeMap<>();
        features.forEach((name, column) -> columns.put(name, column::get));
        columns.put(STEP, row -> Value.of(step[row]));
        columns.put(STATE, row -> states.get(state[log.pair()[row]]));
        columns.put("(last reward)", row -> step[row] == 0 ? Value.MISSING : Value.of(log.reward()[row - 1]));
        columns.put("(mean reward)", row -> step[row] == 0 ? Value.MISSING : Value.of(mean[row]));
        return new Covariates(columns, unknownRewards);
    }

    /** Returns the covariates of some rows, which are numbered anew from 0. */
    public Covariates at(int[] rows) {
        Map<String, IntFunction<Value>> own = new TreeMap<>();
        columns.forEach((name, column) -> own.put(name, row -> column.apply(rows[row])));
        return new Covariates(
                own,
                IntStream.range(0, rows.length)
                        .filter(i -> unknownRewards.get(rows[i]))
                        .collect(BitSet::new, BitSet::set, BitSet::or));
    }
}
