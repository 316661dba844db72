package dev.surety.engine.uncertainty;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.RewardPlacement;
import dev.surety.engine.mdp.Transitions;
import dev.surety.internal.message.Field;
import java.util.Arrays;
import java.util.function.Function;

/** Puts the declared L1 balls around a model. */
final class ModelEstimator {

    private ModelEstimator() {}

    static void admit(Model model, Uncertainty uncertainty) {
        if (uncertainty.error() == null && Arrays.stream(model.error()).anyMatch(Double::isNaN)) {
            throw new Refusal(
                    Field.UNCERTAINTY_ERROR,
                    "The model does not give an error for every state and action. Set %s (0 if the model is exact), or upload it with an error column.",
                    Field.UNCERTAINTY_ERROR);
        }
    }

    static Estimate estimate(Problem problem, Model model, Uncertainty uncertainty) {
        admit(model, uncertainty);
        Transitions transitions = model.transitions();
        int pairs = transitions.rows();
        Double error = uncertainty.error();
        double[] radius = new double[pairs];
        Arrays.setAll(radius, pair -> Math.min(2, error == null ? model.error()[pair] : error));

        double[] perPair = new double[pairs];
        boolean pairRewards = problem.declared().rewardsOf(model) == RewardPlacement.PAIRS;
        if (pairRewards) {
            Arrays.setAll(perPair, pair -> rewardOf(model, pair));
        }
        Rewards rewards = new Rewards(perPair, perPair, pairRewards ? null : model.reward(), problem.rewardRange());
        UncertainRows start = UncertainRows.exact(requireNonNull(problem.initial()));
        Function<UncertainRows, UncertainMdp> process = rows -> new UncertainMdp(
                problem.space(), problem.discount(), rows, start, rewards, problem.returnRange(), Outside.NONE);
        return new Estimate(
                process.apply(new UncertainRows(transitions, radius, new boolean[pairs], uncertainty.support())),
                process.apply(UncertainRows.exact(transitions)),
                null,
                null);
    }

    /** Returns a pair's reward. An entry of probability 0 may hold any reward. */
    private static double rewardOf(Model model, int pair) {
        Transitions rows = model.transitions();
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int entry = rows.from(pair); entry < rows.to(pair); entry++) {
            if (rows.probability()[entry] > 0) {
                least = Math.min(least, model.reward()[entry]);
                most = Math.max(most, model.reward()[entry]);
            }
        }
        Range paid = new Range(least, most);
        if (paid.width() > 0) {
            throw new Refusal(
                    Field.MODEL,
                    "The model's rewards are declared to belong to pairs, but one pair pays all of %s.",
                    paid);
        }
        return paid.min();
    }
}
