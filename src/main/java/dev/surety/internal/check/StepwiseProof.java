package dev.surety.internal.check;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Partition;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.DriftProofBound;
import dev.surety.engine.proof.PairedPlan;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.StepwisePlan;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.internal.question.Horizon;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plan for STEPWISE on the test part: it makes each episode's {@link StepwiseDraws}, and bets on them.
 *
 * <p>Shuffled draws meet the aimed bet, and those in time order the drift-proof bound. See "STEPWISE" in
 * docs/methods.md.
 */
public final class StepwiseProof {
    /** What is known of the logger is renewed once the episodes behind it have grown by this part. */
    private static final int RENEWAL = 8;

    private static final double LARGEST_FLOOR = 1e140;

    private final Question question;
    private final Partition partition;
    private final Comparison both;
    private final PairedPlan betting;
    private final Range returns;
    private final double floor;
    private final Guesses guesses;
    private final StepwiseDraws draws;
    private final int[] starts;

    /**
     * Sets the plan up on the test part, and raises its floor to {@link #leastFloor} if it is less.
     *
     * @param question on the states that the plan is about, which may be cells
     */
    StepwiseProof(
            Question question,
            Partition partition,
            Policy candidate,
            StepwisePlan plan,
            Covariates known,
            Horizon horizon) {
        this.question = question;
        this.partition = partition;
        this.both = Comparison.of(question.problem(), candidate);
        this.betting = plan.betting();
        this.returns = question.problem().returnRange();
        this.floor = Math.max(betting.floor(), leastFloor(question.problem(), horizon));
        UnsoundPlanException.require(
                floor <= LARGEST_FLOOR && Math.abs(betting.guess()) <= floor,
                "its floor must be finite, and cover its guess");
        this.guesses = Guesses.of(plan.terms(), plan.actions(), question.log(), known, horizon);
        this.draws = new StepwiseDraws(both, question.log(), horizon, known.unknownRewards(), guesses);
        this.starts = partition.test().episodeStarts().toArray();
    }

    /** Returns the depth at which every draw starts. */
    public static double leastFloor(Problem problem, Horizon horizon) {
        return horizon.weightFrom(0) * problem.rewardRange().including(0).width();
    }

    public Guesses guesses() {
        return guesses;
    }

    /** Returns each tested episode's estimate of the candidate's return, and then of the baseline's. */
    public List<double[]> estimates() {
        return Stream.of(both.candidate(), both.baseline())
                .map(policy -> Arrays.stream(starts)
                        .mapToDouble(start -> draws.estimate(start, policy))
                        .toArray())
                .toList();
    }

    /**
     * Returns the bounds on the gain and on each policy's return, each at the given risk. The gain's bound loses
     * whatever the draws' mean exceeds the doubly robust estimate by.
     */
    ProvenBounds bounds(double risk) {
        double[] raised = raised(both.candidate(), both.baseline());
        List<double[]> estimates = estimates();
        // The proof does not need this taken off. With propensities that are too small, any candidate would pass
        // without it.
        double inflation = Math.max(0, mean(raised) - floor - mean(estimates.get(0)) + mean(estimates.get(1)));
        double gain = betting.lowerBound(raised, floor, question.ordering(), risk) - inflation;
        return new ProvenBounds(
                new Range(-returns.width(), returns.width()).clip(gain),
                returnOf(both.candidate(), Side.LOWER, risk),
                baseline(Side.UPPER, risk));
    }

    double baseline(Side side, double risk) {
        return returnOf(both.baseline(), side, risk);
    }

    private double returnOf(Policy policy, Side side, double risk) {
        double[] raised = side == Side.LOWER ? raised(policy, null) : raised(null, policy);
        return returns.clip(side.sign() * (DriftProofBound.lowerBound(raised, floor, Bets.spread(), risk) - floor));
    }

    /** Returns the draws plus the floor. An action counts as on offer only once an earlier episode has shown it. */
    private double[] raised(@Nullable Policy plus, @Nullable Policy minus) {
        Log log = question.log();
        BitSet shown = new BitSet();
        IntConsumer show =
                start -> Arrays.stream(log.pair(), start, log.episodeEnd(start)).forEach(shown::set);
        partition.training().episodeStarts().forEach(show);
        StepwiseDraws.Target target = new StepwiseDraws.Target(plus, minus, floor);
        double[] raised = new double[starts.length];
        for (int done = 0; done < starts.length; ) {
            double[] least = question.logger().leastFor(both, log.space(), shown);
            for (int end = Math.min(starts.length, done + 1 + done / RENEWAL); done < end; done++) {
                // Only rounding can take a draw below the floor, and the bets allow for that much.
                raised[done] = Math.max(0, draws.of(starts[done], target, least) + floor);
                show.accept(starts[done]);
            }
        }
        return raised;
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(0);
    }
}
