package dev.surety.internal.question;

import dev.surety.engine.mdp.Problem;
import dev.surety.engine.running.RewardBounds;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * What a rollout's hypothesis, which has one row for each episode, no longer shows of those episodes.
 *
 * @param episodes the logged rows, with the ranges of their rewards and returns. Its policies mean nothing
 * @param candidate the hypothesis's rows that got the candidate
 * @param returns bounds on each episode's return from where the policies first differ, and what it had earned by then
 * @param affected how many episodes reached such a step
 */
public record Arms(Problem episodes, BitSet candidate, RewardBounds returns, int affected) {

    /** Returns each episode's return with whatever is unknown counted for the candidate. */
    public double[] favouringCandidate() {
        return IntStream.range(0, returns.low().length)
                .mapToDouble(row -> (candidate.get(row) ? returns.high() : returns.low())[row])
                .toArray();
    }
}
