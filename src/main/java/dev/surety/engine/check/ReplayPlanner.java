package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.proof.ReplayPlan;
import dev.surety.engine.proof.TestPlan;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Shares a replay's risk between the two policies, and between the two ways to replay each. */
final class ReplayPlanner implements Planner {

    private static final String VERSION = "replay/1";

    /** The shares of the risk that are tried for the candidate. */
    private static final double[] CANDIDATE_SHARES = {0.2, 0.35, 0.5, 0.65, 0.8, 0.9};

    /** The share of a policy's risk for the pass that promises less. A pooled pass can end early by bad luck. */
    private static final double HEDGE = 0.15;

    @Override
    public Proposal propose(Rehearsal rehearsal, Policy candidate, double risk) {
        Passes lower = Passes.of(rehearsal, candidate, Side.LOWER, risk / 2);
        if (rehearsal.training().baselineReturn() != null) {
            return proposal(lower.given(1, risk), List.of(), lower.cost(risk));
        }
        Passes upper = rehearsal.once(
                Passes.class, () -> Passes.of(rehearsal, rehearsal.problem().baseline(), Side.UPPER, risk / 2));
        ToDoubleFunction<Double> cost = share -> lower.cost(share * risk) + upper.cost((1 - share) * risk);
        double share = Arrays.stream(CANDIDATE_SHARES)
                .boxed()
                .min(Comparator.comparingDouble(cost))
                .orElseThrow();
        return proposal(lower.given(share, risk), upper.given(1 - share, risk), cost.applyAsDouble(share));
    }

    private static Proposal proposal(List<ReplayPlan.Pass> candidate, List<ReplayPlan.Pass> baseline, double cost) {
        return new Proposal(new TestPlan(VERSION, new ReplayPlan(candidate, baseline), null), cost);
    }

    /** Holds both ways to replay one policy, the more promising first. */
    private record Passes(PassDraft first, PassDraft second) {

        static Passes of(Rehearsal rehearsal, Policy policy, Side side, double risk) {
            PassDraft pooled = PooledPassPlanner.draft(rehearsal, policy, side, risk);
            PassDraft ordered = OrderedPassPlanner.draft(rehearsal, policy, side, risk);
            return pooled.forecast().cost(risk) < ordered.forecast().cost(risk)
                    ? new Passes(pooled, ordered)
                    : new Passes(ordered, pooled);
        }

        double cost(double risk) {
            return first.forecast().cost((1 - HEDGE) * risk);
        }

        List<ReplayPlan.Pass> given(double share, double risk) {
            return List.of(first.given((1 - HEDGE) * share, risk), second.given(HEDGE * share, risk));
        }
    }
}
