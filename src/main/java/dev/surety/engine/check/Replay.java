package dev.surety.engine.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Runs both policies on the log itself. It needs Markov states, but no propensities and no model. */
final class Replay implements HeldOutCheck {

    private static final double[] CANDIDATE_SHARES = {0.2, 0.35, 0.5, 0.65, 0.8, 0.9};

    /** The share of a policy's risk for the pass that promises less. A pooled pass can end early by bad luck. */
    private static final double HEDGE = 0.15;

    @Override
    public boolean replays() {
        return true;
    }

    @Override
    public Optional<String> obstacle(Problem problem, Logging logging) {
        return problem.initial() == null && Split.isCohort(requireNonNull(problem.log()))
                ? Optional.of(
                        "the episodes all start early, so the later part of the log shows no starts "
                                + "(if the logger did not learn as it went, upload the dates as step and not as time; otherwise declare initialDistribution)")
                : Optional.empty();
    }

    @Override
    public Plan plan(Rehearsal rehearsal, Policy candidate, double risk) {
        Passes lower = Passes.of(rehearsal, candidate, Side.LOWER, risk / 2);
        Double declared = rehearsal.terms().baselineReturn();
        if (declared != null) {
            return new Plan(lower.cost(risk), test -> Bounds.between(lower.bound(test, risk), declared));
        }
        Passes upper = rehearsal.once(
                Passes.class, () -> Passes.of(rehearsal, rehearsal.problem().baseline(), Side.UPPER, risk / 2));
        ToDoubleFunction<Double> cost = share -> lower.cost(share * risk) + upper.cost((1 - share) * risk);
        double share = Arrays.stream(CANDIDATE_SHARES)
                .boxed()
                .min(Comparator.comparingDouble(cost))
                .orElseThrow();
        return new Plan(
                cost.applyAsDouble(share),
                test -> Bounds.between(lower.bound(test, share * risk), upper.bound(test, (1 - share) * risk)));
    }

    /** Both ways to replay one policy, the more promising first. */
    private record Passes(Rehearsal rehearsal, Side side, Pass first, Pass second) {

        static Passes of(Rehearsal rehearsal, Policy policy, Side side, double risk) {
            Pass pooled = PooledPlan.of(rehearsal, policy, side, risk);
            Pass ordered = OrderedPlan.of(rehearsal, policy, side, risk);
            return pooled.forecast().cost(risk) < ordered.forecast().cost(risk)
                    ? new Passes(rehearsal, side, pooled, ordered)
                    : new Passes(rehearsal, side, ordered, pooled);
        }

        double cost(double risk) {
            return first.forecast().cost((1 - HEDGE) * risk);
        }

        double bound(Sample test, double risk) {
            Range returns = side.signed(rehearsal.problem().returnRange());
            double above = Math.max(
                    above(first, "first", test, (1 - HEDGE) * risk), above(second, "second", test, HEDGE * risk));
            return side.sign() * returns.clip(Math.nextDown(returns.min() + above)) + 0.0;
        }

        private double above(Pass pass, String name, Sample test, double risk) {
            return pass.forecast()
                    .bets(risk)
                    .lowerBound(
                            pass.runs(test, Draws.of(rehearsal.terms().digest(), "test " + side + " " + name)), risk);
        }
    }
}
