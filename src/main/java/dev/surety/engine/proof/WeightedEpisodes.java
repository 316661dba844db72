package dev.surety.engine.proof;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some episodes, each reweighted from the logger to a policy. W is an episode's product of the policy's probabilities over the
 * logger's. A weighted non-negative quantity has at most its mean under the policy, since paths that the logger never takes only
 * go missing from it.
 *
 * @param starts each episode's first row
 */
public record WeightedEpisodes(Problem problem, Log log, int[] starts) {

    /** Keeps a term finite. Lowering one is always sound. */
    private static final double LARGEST = 1e150;

    /**
     * Returns {@code W·(G - lo)} for each episode, G being the return with a cut-off tail completed by lo. If no reward
     * can be negative, the term is {@code Σ γ^t·W_t·r_t}, by the same argument for each step. Rewards are never shifted
     * to qualify: that would favour long episodes.
     */
    public double[] candidateTerms(Policy candidate) {
        boolean perDecision = problem.rewardRange().min() >= 0;
        return Arrays.stream(starts)
                .mapToDouble(start -> term(candidate, Side.LOWER, perDecision, start))
                .toArray();
    }

    /** Returns the baseline's {@code W·(hi - G)} for each episode, with a cut-off tail completed by hi. */
    public double[] baselineTerms() {
        return Arrays.stream(starts)
                .mapToDouble(start -> term(problem.baseline(), Side.UPPER, false, start))
                .toArray();
    }

    /** Returns each episode's importance weight W under the policy. */
    public double[] weights(Policy policy) {
        return Arrays.stream(starts)
                .mapToDouble(start -> {
                    double product = 1;
                    for (int row = start, end = log.episodeEnd(start); row < end; row++) {
                        product = Math.min(LARGEST, product * ratio(policy, row));
                    }
                    return product;
                })
                .toArray();
    }

    /**
     * Returns what a policy's terms owe to weights that average more than 1. The proof does not need it taken off.
     * Propensities that are too small give such weights, as does a policy that was fitted to the log, and any candidate
     * would then pass.
     */
    public static double inflation(double[] weights, double[] terms, Range returns) {
        double weight = Arrays.stream(weights).average().orElse(1);
        return Math.min(returns.width(), Arrays.stream(terms).average().orElse(0) * Math.max(0, 1 - 1 / weight));
    }

    public static double[] sum(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray();
    }

    /**
     * Returns the policy's probability of a row's action over the logger's. Without propensities the logger is the
     * baseline.
     */
    public double ratio(Policy policy, int row) {
        double[] propensity = log.propensity();
        int pair = log.pair()[row];
        return Math.min(
                LARGEST,
                policy.of(pair) / (propensity == null ? problem.baseline().of(pair) : propensity[row]));
    }

    private double term(Policy policy, Side side, boolean perDecision, int start) {
        Range returns = side.signed(problem.returnRange());
        int end = log.episodeEnd(start);
        double weight = 1;
        double discount = 1;
        double total = 0;
        double weighted = 0;
        for (int row = start; row < end && weight > 0; row++) {
            weight = Math.min(LARGEST, weight * ratio(policy, row));
            total += discount * side.sign() * log.reward()[row];
            weighted += weight * discount * log.reward()[row];
            discount *= problem.discount();
        }
        double tail = log.next()[end - 1] == Log.END ? 0 : discount * returns.min();
        return Math.min(LARGEST, perDecision ? weighted : weight * (returns.clip(total + tail) - returns.min()));
    }
}
