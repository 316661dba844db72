package dev.surety.engine.order;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.TimeBlocks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Decides whether the logger changed over time, from its propensities if there are any, and otherwise from the actions that it
 * took in each state. It never reads a reward.
 *
 * <p>Each episode gets a score that treats all episodes alike. If they are independent and alike, the scores of those that start
 * in a block of time are therefore a sample without replacement, for which Bernstein's inequality holds (Hoeffding 1963, Theorem
 * 4). A union over the blocks, both signs and the scores bounds the chance of seeing a change by the risk.
 */
public final class LoggerChange {

    /** Blocks from a half to this part of the episodes are tried, which can tell day from night in a week or two. */
    private static final int BLOCKS = 64;

    /** One score for each of the commonest actions. A change that misses them all moves little traffic. */
    private static final int ACTIONS = 8;

    private LoggerChange() {}

    public static boolean isSeen(Log log, double risk) {
        double[] time = requireNonNull(log.time());
        TimeBlocks blocks = TimeBlocks.of(log.starts().stream().mapToDouble(start -> time[start]), BLOCKS);
        int[] actions = log.commonActions(ACTIONS);
        double needed = StrictMath.log(4.0 * BLOCKS * actions.length / risk);
        int[] state = log.space().stateOfPairs();
        BitSet high = log.rowsOfHighPropensity();
        boolean byPropensity = log.propensity() != null;
        return !(byPropensity && high.isEmpty())
                && Arrays.stream(actions).anyMatch(action -> {
                    IntPredicate takes = row -> log.space().action()[log.pair()[row]] == action;
                    return evidence(
                                    log,
                                    blocks,
                                    byPropensity
                                            ? residuals(log, state, takes, high::get)
                                            : residuals(log, state, row -> true, takes))
                            >= needed;
                });
    }

    /**
     * Returns each counted row's mark, 1 or 0, less the share of marked rows among those counted in its state. Other
     * rows get 0.
     */
    private static IntToDoubleFunction residuals(Log log, int[] state, IntPredicate counts, IntPredicate marked) {
        double[] rows = new double[log.space().size()];
        double[] marks = new double[rows.length];
        IntStream.range(0, log.rows()).filter(counts).forEach(row -> {
            rows[state[log.pair()[row]]]++;
            marks[state[log.pair()[row]]] += marked.test(row) ? 1 : 0;
        });
        return row -> counts.test(row)
                ? (marked.test(row) ? 1 : 0) - marks[state[log.pair()[row]]] / rows[state[log.pair()[row]]]
                : 0;
    }

    /** Minus the logarithm of Bernstein's bound, for the block that strays most. */
    private static double evidence(Log log, TimeBlocks blocks, IntToDoubleFunction residual) {
        double[] time = requireNonNull(log.time());
        double[][] moments = new double[3][BLOCKS];
        double largest = 0;
        for (int start = 0; start < log.rows(); start = log.episodeEnd(start)) {
            int end = log.episodeEnd(start);
            double score = 0;
            for (int row = start; row < end; row++) {
                score += residual.applyAsDouble(row) / Math.sqrt(end - start);
            }
            int block = blocks.of(time[start]);
            moments[0][block]++;
            moments[1][block] += score;
            moments[2][block] += score * score;
            largest = Math.max(largest, Math.abs(score));
        }
        double[] count = TimeBlocks.tree(moments[0]);
        double[] sum = TimeBlocks.tree(moments[1]);
        double[] squares = TimeBlocks.tree(moments[2]);
        double mean = sum[1] / count[1];
        double reach = largest + Math.abs(mean);
        return IntStream.range(2, count.length)
                .mapToDouble(i -> {
                    double excess = Math.abs(sum[i] - count[i] * mean);
                    // The block's own spread only raises the variance. It spares a logger that explores in some hours'
                    // states only.
                    double variance = Math.max(count[i] * squares[1] / count[1], squares[i]);
                    return excess == 0 ? 0 : excess * excess / (2 * (variance + reach * excess / 3));
                })
                .max()
                .orElseThrow();
    }
}
