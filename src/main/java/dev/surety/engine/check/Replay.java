package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;

/** Runs both policies on the log itself. It needs Markov states, but no propensities and no model. */
final class Replay implements HeldOutCheck {

    private static final double[] CANDIDATE_SHARES = {0.2, 0.35, 0.5, 0.65, 0.8, 0.9};

    @Override
    public boolean replays() {
        return true;
    }

    @Override
    public Plan plan(Rehearsal rehearsal, Policy candidate, double risk) {
        Pass lower = best(rehearsal, candidate, Side.LOWER, risk);
        Double declared = rehearsal.terms().baselineReturn();
        if (declared != null) {
            return new Plan(
                    lower.forecast().cost(risk),
                    test -> Bounds.between(bound(rehearsal, lower, Side.LOWER, test, risk), declared));
        }
        Pass upper = rehearsal.once(
                Pass.class, () -> best(rehearsal, rehearsal.problem().baseline(), Side.UPPER, risk));
        ToDoubleFunction<Double> cost =
                share -> lower.forecast().cost(share * risk) + upper.forecast().cost((1 - share) * risk);
        double share = Arrays.stream(CANDIDATE_SHARES)
                .boxed()
                .min(Comparator.comparingDouble(cost))
                .orElseThrow();
        return new Plan(
                cost.applyAsDouble(share),
                test -> Bounds.between(
                        bound(rehearsal, lower, Side.LOWER, test, share * risk),
                        bound(rehearsal, upper, Side.UPPER, test, (1 - share) * risk)));
    }

    private static Pass best(Rehearsal rehearsal, Policy policy, Side side, double risk) {
        Pass pooled = PooledPlan.of(rehearsal, policy, side, risk / 2);
        Pass ordered = OrderedPlan.of(rehearsal, policy, side, risk / 2);
        return pooled.forecast().cost(risk / 2) < ordered.forecast().cost(risk / 2) ? pooled : ordered;
    }

    private static double bound(Rehearsal rehearsal, Pass pass, Side side, Sample test, double risk) {
        Range returns = side.signed(rehearsal.problem().returnRange());
        double[] runs = pass.runs(test, Draws.of(rehearsal.terms().digest(), "test " + side));
        return side.sign()
                        * returns.clip(Math.nextDown(
                                returns.min() + pass.forecast().bets(risk).lowerBound(runs, risk)))
                + 0.0;
    }
}
