package dev.surety.engine.uncertainty;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Transitions;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** The observed frequencies and mean rewards. What the log does not show is taken to be like its average step. */
public final class BestGuess {

    private BestGuess() {}

    public static UncertainMdp of(Problem problem, Tally tally) {
        return of(problem, tally, tally.start());
    }

    /**
     * Builds the estimated process from a log's tally.
     *
     * @param loggedStart used unless the initial distribution is declared
     */
    public static UncertainMdp of(Problem problem, Tally tally, Transitions loggedStart) {
        Transitions seen = tally.rows();
        double total = Math.max(1, tally.total());
        double meanReward = 0;
        double ending = 0;
        for (int pair = 0; pair < seen.rows(); pair++) {
            meanReward += tally.meanReward()[pair] * tally.visits()[pair] / total;
            int entry = Arrays.binarySearch(seen.successor(), seen.from(pair), seen.to(pair), problem.end());
            ending += entry < 0 ? 0 : seen.probability()[entry] * tally.known(pair) / total;
        }
        ending = Math.min(1, ending);
        double[] reward = tally.meanReward().clone();
        for (int pair = 0; pair < reward.length; pair++) {
            reward[pair] = tally.visits()[pair] > 0 ? reward[pair] : meanReward;
        }
        double average = meanReward == 0 ? 0 : meanReward / (1 - problem.discount() * (1 - ending));
        Outside outside = new Outside(problem.other(), problem.returnRange(), false);
        Transitions start = requireNonNullElse(problem.initial(), loggedStart);
        return new UncertainMdp(
                problem.space(),
                problem.discount(),
                UncertainRows.exact(filled(seen, problem, ending)),
                UncertainRows.exact(start),
                new Rewards(reward, reward, null, problem.rewardRange()),
                problem.returnRange(),
                outside.worth(problem.returnRange().clip(average)));
    }

    private static Transitions filled(Transitions seen, Problem problem, double ending) {
        int[] first = new int[seen.rows() + 1];
        IntArrayList successor = new IntArrayList(seen.successor().length);
        DoubleArrayList probability = new DoubleArrayList(seen.successor().length);
        for (int pair = 0; pair < seen.rows(); pair++) {
            if (seen.size(pair) == 0) {
                successor.addElements(first[pair], new int[] {problem.end(), problem.other()});
                probability.addElements(first[pair], new double[] {ending, 1 - ending});
            } else {
                successor.addElements(first[pair], seen.successor(), seen.from(pair), seen.size(pair));
                probability.addElements(first[pair], seen.probability(), seen.from(pair), seen.size(pair));
            }
            first[pair + 1] = successor.size();
        }
        return new Transitions(first, successor.toIntArray(), probability.toDoubleArray());
    }
}
