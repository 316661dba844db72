package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.proof.WeightedEpisodes;
import java.util.Arrays;

/** A policy's return as importance sampling sees it. The estimated model would be confounded by whatever the state lacks. */
public final class WeightedEstimate {

    private WeightedEstimate() {}

    /**
     * The weighted mean of the episodes' returns, or the fallback if none has any weight.
     *
     * @param values the policy's in the estimated model, which complete a cut-off episode
     */
    public static double of(Problem problem, Sample test, Policy policy, double[] values, double fallback) {
        Log log = test.log();
        int[] starts = test.episodeStarts().toArray();
        double[] weights = new WeightedEpisodes(problem, log, starts).weights(policy);
        double total = Arrays.stream(weights).sum();
        if (!(total > 0)) {
            return fallback;
        }
        double mean = 0;
        for (int i = 0; i < starts.length; i++) {
            int last = log.episodeEnd(starts[i]) - 1;
            int next = log.next()[last];
            double onward = next == Log.END ? 0 : values[next == Log.UNKNOWN ? problem.other() : next];
            for (int row = last; row >= starts[i]; row--) {
                onward = log.reward()[row] + problem.discount() * onward;
            }
            mean += weights[i] / total * onward;
        }
        return mean;
    }
}
