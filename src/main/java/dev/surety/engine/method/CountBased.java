package dev.surety.engine.method;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.internal.message.Field;

/** A method that improves the estimated model's policy state by state, as far as the visit counts allow. */
abstract class CountBased implements Proposer {

    /** Policy iteration settles in a few rounds. This stops one that cycles. */
    private static final int MOST_ROUNDS = 20;

    private static final double SLIGHT_DISCOUNT = 0.9999;

    /** A smaller gain, as a share of the range of returns, is the solver's noise. */
    private static final double LEAST_GAIN = 1e-7;

    @Override
    public Check defaultCheck() {
        return Check.AUTO;
    }

    @Override
    public void admit(Problem problem) {
        if (problem.log() == null) {
            throw new Refusal(
                    Field.METHOD, "This method counts visits, which a model does not have. Use ROBUST_REGRET.");
        }
    }

    /**
     * Returns the estimated model. At discount 1 a slight discount breaks the tie between making progress and waiting.
     */
    static UncertainMdp modelOf(Training training) {
        UncertainMdp model = training.estimate().nominal();
        return model.discount() < 1
                ? model
                : new UncertainMdp(
                        model.space(),
                        SLIGHT_DISCOUNT,
                        model.rows(),
                        model.start(),
                        model.rewards(),
                        model.returns(),
                        model.outside());
    }

    static double[] visitsOf(Training training) {
        return requireNonNull(training.estimate().tally()).visits();
    }

    /** Runs policy iteration from the baseline. A state's row changes only if the rule's is better. */
    static Candidate iterate(Training training, Rule rule) {
        UncertainMdp model = modelOf(training);
        Space space = model.space();
        Policy policy = training.baseline();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double[] backups =
                    Solver.backups(model, Side.LOWER, training.solver().estimate(model, policy));
            Policy next = new Policy(space, training.baseline().probability().clone());
            for (int x : space.actingStates().toArray()) {
                rule.improve(x, backups, next.probability());
                if (!(next.mean(x, backups)
                        > policy.mean(x, backups) + LEAST_GAIN * model.returns().width())) {
                    System.arraycopy(
                            policy.probability(),
                            space.from(x),
                            next.probability(),
                            space.from(x),
                            space.to(x) - space.from(x));
                }
            }
            if (next.agreesWith(policy)) {
                break;
            }
            policy = next;
        }
        return Candidate.of(policy);
    }

    interface Rule {
        /** Changes the state's row, which starts as the baseline's, given each pair's value. */
        void improve(int state, double[] backups, double[] probability);
    }
}
