package dev.surety.internal.check;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.internal.question.Horizon;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One draw Y for each episode, whose mean is at most return(π) - return(B), and which never falls below a floor -F.
 *
 * <p>Let rewards lie in [r⁻, r⁺], which holds 0, so that the return from step t lies in c_t·[r⁻, r⁺]. Let W_t and W′_t be
 * the products of π/μ and of B/μ up to and including step t, μ being the logger's probability. Then
 *
 * <pre>
 * Y   = -c₀·(r⁺ - r⁻) + Σ γᵗ·[W_t·(r_t - r⁻) + W′_t·(r⁺ - r_t)] + Σ γᵗ·κ_t·C_t
 * C_t = Σₐ S_t(a) - S_t(A_t)/μ(A_t),  where  S_t(a) = W_(t-1)·π(a)·(Q̂ - c_t·r⁻) + W′_(t-1)·B(a)·(c_t·r⁺ - Q̂)
 * </pre>
 *
 * <p><b>The mean.</b> Each term of the first sum is a quantity of at least 0, reweighted to its policy. Paths that the
 * logger never takes, and steps after an episode is cut off, only go missing from it. So without C the mean of Y is at
 * most the gain. After a terminal row the rewards are 0 and the weights stay. An unknown reward is taken at its worst.
 * S_t(a) is set to 0 unless the logger is known to offer a. C_t then has the mean 0 given the past, whatever the guess Q̂
 * of the return to go is. κ_t is set before the action, so it keeps that mean.
 *
 * <p><b>The floor.</b> Q̂ is clipped to its range, so S ≥ 0, and only C can lower the running sum. κ_t is the largest
 * number up to 1 that keeps the sum above -F for every action that the logger could take, by what is known of μ
 * beforehand. κ = 0 always does. No draw is ever clipped from below.
 *
 * <p>Where the policies agree and κ is 1, the terms cancel, so such steps add no noise. The estimator is that of Jiang
 * and Li, Doubly Robust Off-policy Value Evaluation (2016), with each term measured from its worst.
 */
public final class StepwiseDraws {
    /** Keeps the weights finite. Lowering one between two steps only lowers the mean. */
    private static final double LARGEST_WEIGHT = 1e50;

    /** A running sum is lowered to so many floors, so that its rounding stays far below the floor's. */
    private static final double MOST_FLOORS = 1e5;

    private final Comparison both;
    private final Log log;
    private final Horizon horizon;
    private final BitSet unknownRewards;
    private final Range rewards;
    private final double[] guesses;

    /** This array gives, for each of the comparison's pairs, what its action adds to the guess. */
    private final double[] added;

    private final int[] own;
    private final int[] state;

    /**
     * Prepares the draws of a log's episodes.
     *
     * @param log has no propensities if the baseline logged it
     */
    public StepwiseDraws(Comparison both, Log log, Horizon horizon, BitSet unknownRewards, Guesses guesses) {
        this.both = both;
        this.log = log;
        this.horizon = horizon;
        this.unknownRewards = unknownRewards;
        this.rewards = both.problem().rewardRange().including(0);
        this.guesses = guesses.ofRows();
        this.added = IntStream.range(0, both.start())
                .mapToDouble(
                        pair -> guesses.ofActions().getOrDefault(both.space().actionName(pair), 0.0))
                .toArray();
        this.own = both.numbersOf(log.space());
        this.state = log.space().stateOfPairs();
    }

    /**
     * What is bounded from below: the return of one policy less that of another. Either may be left out.
     *
     * @param floor no draw falls further below 0. It must be at least the width of the range of returns
     */
    public record Target(@Nullable Policy plus, @Nullable Policy minus, double floor) {}

    /**
     * Returns the draw of the episode that starts at a row.
     *
     * @param least for each of the comparison's pairs, at most the logger's probability, and 0 where nothing is known
     * @throws UnsoundPlanException if a row's propensity is less than that
     */
    public double of(int start, Target target, double[] least) {
        Policy plus = requireNonNullElse(target.plus(), both.baseline());
        Policy minus = requireNonNullElse(target.minus(), both.baseline());
        double up = target.plus() == null ? 0 : 1;
        double down = target.minus() == null ? 0 : 1;
        double sum = horizon.weightFrom(0) * (up * rewards.min() - down * rewards.max());
        double discount = 1;
        for (int row = start, end = log.episodeEnd(start); row < end && discount * (up + down) > 0; row++) {
            double ahead = horizon.weightFrom(row - start);
            int x = state[log.pair()[row]];
            int taken = own[log.pair()[row]];
            double propensity = propensity(row);
            double offered = 0;
            double deepest = 0;
            double ofTaken = 0;
            for (int pair = both.space().from(x); pair < both.space().to(x); pair++) {
                if (least[pair] * LARGEST_WEIGHT >= 1) {
                    double guess = guess(row, ahead, pair);
                    double stake = up * plus.of(pair) * (guess - ahead * rewards.min())
                            + down * minus.of(pair) * (ahead * rewards.max() - guess);
                    offered += stake;
                    deepest = Math.max(deepest, stake / least[pair]);
                    ofTaken = pair == taken ? stake / propensity : ofTaken;
                }
            }
            UnsoundPlanException.require(
                    ofTaken <= deepest && (taken < 0 || propensity >= least[taken]),
                    "a row's propensity is less than the plan counts on");
            double drop = discount * (deepest - offered);
            double room = Math.max(0, sum + target.floor());
            sum += (drop > room ? room / drop : 1) * discount * (offered - ofTaken);

            up = taken < 0 ? 0 : Math.min(LARGEST_WEIGHT * LARGEST_WEIGHT, up * plus.of(taken) / propensity);
            down = taken < 0 ? 0 : Math.min(LARGEST_WEIGHT * LARGEST_WEIGHT, down * minus.of(taken) / propensity);
            double reward = unknownRewards.get(row) ? (up < down ? rewards.max() : rewards.min()) : log.reward()[row];
            sum += discount * (up * (reward - rewards.min()) + down * (rewards.max() - reward));
            discount *= horizon.discount();
            if (log.next()[row] == Log.END) {
                sum += discount * horizon.weightFrom(row - start + 1) * (down * rewards.max() - up * rewards.min());
            }
            sum = Math.min(sum, MOST_FLOORS * target.floor());
            up = Math.min(up, LARGEST_WEIGHT);
            down = Math.min(down, LARGEST_WEIGHT);
        }
        return sum;
    }

    /**
     * Returns the doubly robust estimate of a policy's return from one episode. It has no floor, and it completes a cut-off
     * episode with the guess.
     */
    public double estimate(int start, Policy policy) {
        double sum = 0;
        double weight = 1;
        for (int row = start, end = log.episodeEnd(start); row < end && weight > 0; row++) {
            double ahead = horizon.weightFrom(row - start);
            int x = state[log.pair()[row]];
            int taken = own[log.pair()[row]];
            for (int pair = both.space().from(x); pair < both.space().to(x); pair++) {
                sum += weight * policy.of(pair) * guess(row, ahead, pair);
            }
            weight = taken < 0 ? 0 : Math.min(LARGEST_WEIGHT, weight * policy.of(taken) / propensity(row));
            if (weight > 0 && !unknownRewards.get(row)) {
                boolean cutOff = row + 1 == end && log.next()[row] != Log.END;
                sum += weight * (log.reward()[row] - guess(row, ahead, taken) / (cutOff ? ahead : 1));
            }
            weight *= horizon.discount();
        }
        return sum;
    }

    private double guess(int row, double ahead, int pair) {
        double guess = guesses[row] + added[pair];
        // A guess that is no number counts as the least.
        return guess > ahead * rewards.min() ? Math.min(guess, ahead * rewards.max()) : ahead * rewards.min();
    }

    private double propensity(int row) {
        double[] column = log.propensity();
        return column == null ? both.baseline().of(own[log.pair()[row]]) : column[row];
    }
}
