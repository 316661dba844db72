package dev.surety.engine.check;

import dev.surety.engine.mdp.Range;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.proof.AimedBet;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.PairedPlan;
import dev.surety.engine.proof.TestPlan;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Sizes the bets of PAIRED and STEPWISE, from the draws that the training part gives. */
public final class BetSizing {
    /** The lattice has this many points to a standard error. */
    private static final double POINTS = 40;

    /** What the aimed bet and the drift-proof bound cost beyond a z-test, in standard errors. */
    private static final double AIMED_EXTRA = 0.15;

    private static final double DRIFT_PROOF_EXTRA = 1.1;

    private BetSizing() {}

    /** Returns a plan for PAIRED with these bets, and what they are expected to take off the mean of the draws. */
    public static Planner.Proposal of(Rehearsal rehearsal, double[] draws, double floor, double risk) {
        double tested = Math.max(1, rehearsal.ratio() * rehearsal.tally().episodes());
        double width = rehearsal.problem().returnRange().width();
        double mean = new Range(-width / 2, width / 2)
                .clip(Arrays.stream(draws).average().orElse(0));
        double squares = Arrays.stream(draws).map(y -> (y - mean) * (y - mean)).sum();
        // One imagined draw across the range keeps a short rehearsal from promising certainty.
        double variance = new Range(1e-300, 1e300).clip((squares + width * width) / (draws.length + 1));
        double error = Math.sqrt(variance / tested);
        boolean shuffled = rehearsal.training().ordering() == Ordering.SHUFFLED;
        double z = NormalApproximation.quantile(risk) + (shuffled ? AIMED_EXTRA : DRIFT_PROOF_EXTRA);
        double range = -StrictMath.log(risk) * floor / tested;
        PairedPlan plan = new PairedPlan(
                floor, draws.length < 1000 ? 0 : mean, Bets.spread(), new AimedBet(variance, error / POINTS));
        if (draws.length > 0) {
            plan = new PairedPlan(
                    floor, plan.guess(), around(Math.min(0.5, z * floor / (error * tested))), plan.aimed());
        }
        return new Planner.Proposal(
                new TestPlan(ShrunkMeans.VERSION, null, null, plan, null, null), StrictMath.hypot(z * error, range));
    }

    /**
     * Returns a mixture of bets around a fraction, since the variance of a log that changes may be far from its first
     * part's.
     */
    private static Bets around(double fraction) {
        double[] fractions = DoubleStream.of(1 / 16.0, 0.25, 0.5, 1, 2, 4)
                .map(times -> Math.min(0.95, times * fraction))
                .toArray();
        return new Bets(fractions, new double[] {0.03, 0.07, 0.2, 0.4, 0.23, 0.07});
    }
}
