package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The training part's guess of a policy's signed values above the floor. A wrong guess costs data, never soundness.
 *
 * @param pair Q̂; 0 for a pair that is not replayed
 * @param state Û, the policy's mean of Q̂
 */
record ValueEstimates(double[] pair, double[] state) {

    /** A pair's guess is pulled towards its state's as if by this many visits. */
    private static final double PRIOR_VISITS = 2;

    /** The least guess, as a share of the start's. A guess of 0 would drop the pair. */
    private static final double LEAST = 0.05;

    /**
     * Estimates a replayed policy's values above the floor.
     *
     * @param replayed the policy, with probability 0 on the pairs that are not replayed
     */
    static ValueEstimates of(Rehearsal rehearsal, Policy replayed, Side side) {
        UncertainMdp shifted = shifted(rehearsal, side);
        Space space = shifted.space();
        double[] values = rehearsal.solver().estimate(shifted, replayed);
        double[] guess = Solver.backups(shifted, Side.LOWER, values);
        double least = LEAST * shifted.start().estimate().mean(0, values);
        for (int x = 0; x < space.size(); x++) {
            double share = Arrays.stream(replayed.probability(), space.from(x), space.to(x))
                    .sum();
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                double visits = rehearsal.tally().visits()[pair];
                guess[pair] = replayed.of(pair) > 0
                        ? Math.max(
                                least,
                                (visits * guess[pair] + PRIOR_VISITS * values[x] / share) / (visits + PRIOR_VISITS))
                        : 0;
            }
        }
        return new ValueEstimates(
                guess,
                IntStream.range(0, space.size())
                        .mapToDouble(x -> replayed.mean(x, guess))
                        .toArray());
    }

    /**
     * Returns the training model with values measured above the floor, so that dropping an action values it at the
     * floor.
     */
    private static UncertainMdp shifted(Rehearsal rehearsal, Side side) {
        UncertainMdp model = rehearsal.model();
        Range returns = side.signed(model.returns());
        double[] atEnd = new double[model.space().size()];
        atEnd[rehearsal.problem().end()] = -returns.min();
        double[] paid = new double[model.space().pairs()];
        Arrays.setAll(
                paid,
                pair -> side.sign() * model.rewards().low()[pair]
                        - (1 - model.discount()) * returns.min()
                        + model.discount() * model.rows().estimate().mean(pair, atEnd));
        return model.paying(
                Rewards.known(paid),
                new Range(0, returns.width()),
                model.outside().worth(0));
    }
}
