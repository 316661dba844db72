package dev.surety.engine.proof;

import dev.surety.engine.mdp.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Holds what a planner chose for FLOW, which {@link FlowProof} runs.
 *
 * @param origin the state from whose values the others are measured. It may be END
 * @param states those whose values get sums of their own. END stands for the origin
 * @param steps only rows from the first so many steps of their episode are used
 * @param scale each of the bets stakes its fraction over this
 */
public record FlowPlan(int origin, int[] states, int steps, double scale, Bets bets, double riskShare) {

    /** Limits the work that a plan can ask for. */
    public static final int MOST_STATES = 64;

    static final String PLAIN_PLANNER = "flow/1";

    /** Returns a default plan, which bounds the baseline's return beside another Markov check. */
    static FlowPlan plain(Problem problem) {
        return new FlowPlan(problem.end(), new int[0], Integer.MAX_VALUE, 1, Bets.spread(), 1);
    }

    FlowPlan validFor(Problem problem) {
        UnsoundPlanException.require(
                states.length <= MOST_STATES
                        && IntStream.concat(Arrays.stream(states), IntStream.of(origin))
                                .allMatch(x -> x >= 0 && x <= problem.end()),
                "it may name " + MOST_STATES + " of the baseline's states, or END");
        UnsoundPlanException.require(
                steps >= 0 && scale > 0 && riskShare > 0 && riskShare <= 1,
                "its steps, scale and share of the risk must be positive, and the share at most 1");
        return this;
    }

    /**
     * One batch's guesses and weights, each for Q and then for G, by pair.
     *
     * @param weights first those for G and then for Q at the start, and then for each of the plan's states those for its V and for its D
     */
    public record Fit(double[][] guesses, double[][][] weights) {

        /** Returns a deep copy, since a planner could change its own arrays once it has seen the batch. */
        Fit copy() {
            return new Fit(copy(guesses), Arrays.stream(weights).map(Fit::copy).toArray(double[][][]::new));
        }

        private static double[][] copy(double[][] rows) {
            return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
        }
    }
}
