package dev.surety.engine.advice;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.internal.message.Field;
import java.util.List;
import java.util.Optional;

/**
 * Looks for values of the observed process that lie outside the declared range of returns.
 *
 * <p>Whatever the data does not show is valued against the finding, so such a value is an average over paths of observed steps. One of
 * those paths then breaks the range, and this never fires by chance.
 */
final class ReturnRangeScan {

    /**
     * This tolerance, a share of the range's size, covers the rounding of probabilities that were typed to six places.
     */
    private static final double RELATIVE_ROUNDING = 1e-5;

    private ReturnRangeScan() {}

    static Optional<PremiseFinding> of(Problem problem, Policy candidate, Progress progress) {
        if (problem.declared().returnRange() == null) {
            return Optional.empty();
        }
        UncertainMdp observed = observed(problem);
        Solver solver = Solver.rough(problem, progress);
        Space space = problem.space();
        for (Policy policy : List.of(problem.baseline(), candidate)) {
            for (Side side : Side.values()) {
                double[] backups = Solver.backups(observed, side, solver.evaluate(observed, policy, side));
                double limit = side.signed(problem.returnRange()).max()
                        + RELATIVE_ROUNDING * problem.returnRange().magnitude();
                for (int pair : policy.takenPairs()) {
                    if (side.sign() * backups[pair] > limit) {
                        return Optional.of(
                                new PremiseFinding(
                                        FindingCode.NARROW_RETURN_RANGE,
                                        "By the data's own transitions, action \"%s\" in state \"%s\" is worth %s, outside the declared %s %s."
                                                .formatted(
                                                        space.actionName(pair),
                                                        space.states().get(space.stateOfPairs()[pair]),
                                                        side == Side.LOWER
                                                                ? "at least " + Figures.atLeast(backups[pair])
                                                                : "at most " + Figures.atMost(backups[pair]),
                                                        Field.RETURN_RANGE.path(),
                                                        problem.returnRange()),
                                        "The range must hold what episodes would earn if they ran on. Widen it, or leave it out."));
                    }
                }
            }
        }
        return Optional.empty();
    }

    /** Returns the observed frequencies, with only the hidden successors and the unseen pairs left open. */
    private static UncertainMdp observed(Problem problem) {
        Uncertainty none = new Uncertainty(SetKind.LIKELIHOOD, Support.ANY_STATE, 0.0, RewardKind.FIXED_PER_PAIR);
        // The risk would only size the ball around the starts, which is not read.
        return Estimate.of(problem, none, 1).set();
    }
}
