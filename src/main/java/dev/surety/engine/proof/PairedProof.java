package dev.surety.engine.proof;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Question;
import dev.surety.engine.uncertainty.Moves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the mean of {@link PairedDraws}, which are 0 wherever the policies agree. It needs the true propensities, but
 * not Markov states.
 *
 * <p>The test rows are met in up to ten growing batches, each with guesses that were fitted to the rows before it. See
 * "PAIRED" in docs/methods.md.
 */
final class PairedProof {

    private static final int BATCHES = 10;

    private static final double[] GAIN = {1, -1};

    /** Keeps a draw finite. Lowering one is always sound. */
    private static final double LARGEST = 1e150;

    private final Question question;
    private final Comparison comparison;
    private final PairedPlan plan;
    private final Range returns;
    private final double floor;
    private final boolean oneStep;
    private final @Nullable AdjustedRows adjusted;
    private final double[] unexplained;
    private final List<Stage> stages = new ArrayList<>();

    private record Stage(Sample rows, double[] guesses, double[] least) {}

    PairedProof(
            Question question,
            Comparison comparison,
            PairedPlan plan,
            RefittingPlanner<double[]> planner,
            @Nullable RowGuesses features,
            Batches batches) {
        this.question = question;
        this.comparison = comparison;
        this.plan = plan;
        this.returns = comparison.problem().returnRange();
        this.floor = Math.max(plan.floor(), returns.width());
        this.oneStep = question.problem().isOneStep();
        UnsoundPlanException.require(
                floor <= LARGEST && Math.abs(plan.guess()) <= floor, "its floor must be finite, and cover its guess");
        this.adjusted = features == null || !oneStep ? null : new AdjustedRows(features, comparison, question.log());
        this.unexplained = adjusted == null
                ? question.log().reward()
                : question.log().reward().clone();
        BitSet shown = new BitSet();
        Consumer<Sample> show = rows -> IntStream.range(0, rows.size())
                .forEach(i -> shown.set(rows.log().pair()[rows.row(i)]));
        show.accept(batches.partition().training());
        // Batches grow, since the guesses soon stop improving.
        batches.run(
                BATCHES,
                done -> done * done * done,
                planner,
                rows -> Moves.ofReturns(
                        comparison,
                        lessFeatures(
                                rows,
                                rows.to() <= batches.partition().training().to())),
                (guesses, rows, returned) -> {
                    stages.add(new Stage(
                            rows,
                            guesses.clone(),
                            question.logger().leastFor(comparison, rows.log().space(), shown)));
                    show.accept(rows);
                });
    }

    /**
     * Gives a batch its features' guesses, and only then learns from it. Returns the batch with those taken off its rewards, for the pairs' guesses to fit.
     *
     * @param training whether no draw is made from these rows, so that they may be learned first
     */
    private Sample lessFeatures(Sample rows, boolean training) {
        AdjustedRows own = adjusted;
        if (own == null) {
            return rows;
        }
        int[] starts = rows.episodeStarts().toArray();
        if (training) {
            own.learn(starts);
        }
        own.adjust(starts);
        if (!training) {
            own.learn(starts);
        }
        Arrays.stream(starts).forEach(row -> unexplained[row] -= own.added()[row]);
        return new Sample(rows.log().withReward(unexplained), rows.order(), rows.from(), rows.to());
    }

    /**
     * Returns the bounds on the gain and on each policy's return, each at the given risk and clipped to what the range
     * of returns allows.
     */
    ProvenBounds bounds(double risk) {
        double[] draws = aboveFloor(GAIN, stages.stream());
        double gain = plan.lowerBound(draws, floor, question.ordering(), risk) - inflation(draws);
        return new ProvenBounds(
                new Range(-returns.width(), returns.width()).clip(gain),
                returnOf(new double[] {1, 0}, Side.LOWER, risk),
                baseline(Side.UPPER, risk));
    }

    double baseline(Side side, double risk) {
        return returnOf(new double[] {0, side.sign()}, side, risk);
    }

    private double returnOf(double[] factors, Side side, double risk) {
        // This bound ignores the order, and stored order is far quicker to read.
        Stream<Stage> stored =
                stages.stream().map(each -> new Stage(each.rows().asStored(), each.guesses(), each.least()));
        return returns.clip(side.sign()
                * (DriftProofBound.lowerBound(aboveFloor(factors, stored), floor, Bets.spread(), risk) - floor));
    }

    /**
     * Returns how much cutting the guesses has raised the draws' mean, or 0. The proof does not need it taken off. It
     * is 0 on average under true propensities, but with ones that are too small any candidate would pass.
     */
    private double inflation(double[] draws) {
        if (question.logger().basis() != LoggerKnowledge.Basis.LEAST || draws.length == 0) {
            return 0;
        }
        double[] certain =
                DoubleStream.generate(() -> 1).limit(comparison.start()).toArray();
        double uncut = stages.stream()
                .flatMapToDouble(stage -> drawsOf(stage, GAIN, certain))
                .sum();
        return Math.max(0, (Arrays.stream(draws).sum() - uncut) / draws.length - floor);
    }

    private double[] aboveFloor(double[] factors, Stream<Stage> ordered) {
        return ordered.flatMapToDouble(stage -> drawsOf(stage, factors, stage.least()))
                .map(draw -> draw + floor > 0 ? Math.min(LARGEST, draw + floor) : 0)
                .toArray();
    }

    private DoubleStream drawsOf(Stage stage, double[] factors, double[] least) {
        return new PairedDraws(comparison, factors, floor, least, stage.guesses(), oneStep)
                .adding(adjusted == null ? null : adjusted.added())
                .of(stage.rows());
    }
}
