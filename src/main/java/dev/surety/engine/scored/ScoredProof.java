package dev.surety.engine.scored;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Partition;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.AimedBet;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.DriftProofBound;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.WeightedEpisodes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the gain from {@link Scores}. It leaves nothing to plan.
 *
 * <p>An episode's draw is {@code W_π·(G - lo) + W_B·(hi - G) - (hi - lo)}, as in importance sampling. For a single
 * decision in a state where the logger is known to offer all that the baseline does, W_B has the mean 1, so the draw
 * may be {@code (W_π - W_B)·(r - lo)}. That is 0 wherever the policies agree, and still values at its worst whatever
 * the candidate would do beyond the log. Which states those are, and with that the floor, is settled on the training
 * part.
 *
 * <p>W is a policy's importance weight, G the return, and [lo, hi] the range of returns. See "Policies that are no
 * tables" in docs/methods.md.
 */
public final class ScoredProof {
    /** The share of the risk for the aimed bet's start. */
    private static final double START_SHARE = 0.01;

    /** A state in which the baseline's weight can pass this would deepen the floor for all. */
    private static final double LARGEST_WEIGHT = 1000;

    private static final double STEPS_IN_AN_ERROR = 50;

    private final Question question;
    private final Problem candidate;
    private final Problem baseline;
    private final Range returns;
    private final Partition parts;
    private final int[] state;
    private final BitSet centred = new BitSet();
    private double floor;
    private @Nullable ActionControl control;

    /**
     * Sets the proof up without a control variate.
     *
     * @param kind PAIRED, for single decisions only, or IMPORTANCE_SAMPLING
     */
    public ScoredProof(Question question, Scores scores, TestKind kind) {
        this(question, scores, kind, false);
    }

    /**
     * Splits the log, and settles the floor and any control variate on the training part.
     *
     * @param guesses whether to take an {@link ActionControl} off the draws, where the logger's table is known
     */
    public ScoredProof(Question question, Scores scores, TestKind kind, boolean guesses) {
        this.question = question;
        this.candidate = Scores.reweighted(question.problem(), scores.candidate());
        this.baseline = Scores.reweighted(question.problem(), scores.baseline());
        this.returns = question.problem().returnRange();
        this.parts = new HoldOut(question, List.of(kind)).partition();
        this.state = question.log().space().stateOfPairs();
        this.floor = returns.width();
        // At a discount of 0 a longer episode is one decision too, but its weight is still the product over all its
        // steps.
        if (kind == TestKind.PAIRED
                && question.log().isOneStep()
                && question.logger().basis() != LoggerKnowledge.Basis.LEAST) {
            findCentred();
            if (guesses) {
                int[] starts = parts.training().episodeStarts().toArray();
                ActionControl fitted = new ActionControl(
                        question, starts, draws(parts.training()), largestControl() * returns.width());
                floor += fitted.deepest();
                control = fitted;
            }
        }
    }

    /** Returns the largest control allowed, in widths of the range. A deeper floor would hold the stakes down. */
    private double largestControl() {
        return Math.sqrt(parts.test().size());
    }

    /**
     * Returns the bounds on the gain and on each policy's return, each at the given risk. Shuffled rows meet the aimed
     * bet if at least two episodes trained. Otherwise the drift-proof bound is used alone.
     */
    public ProvenBounds bounds(double risk) {
        double left = risk - question.orderRisk();
        double[] draws = draws(parts.test());
        double[] trained = draws(parts.training());
        boolean aimed = trained.length > 1 && question.ordering() == Ordering.SHUFFLED;
        double bound = DriftProofBound.lowerBound(draws, floor, Bets.spread(), aimed ? START_SHARE * left : left);
        if (aimed && floor > 0) {
            double variance = Math.max(
                            Arrays.stream(trained)
                                    .map(draw -> (draw - floor) * (draw - floor))
                                    .sum(),
                            returns.width() * returns.width())
                    / trained.length;
            bound = new AimedBet(variance, Math.sqrt(variance / draws.length) / STEPS_IN_AN_ERROR)
                    .lowerBound(draws, bound, (1 - START_SHARE) * left);
        }
        double gain = bound - floor * (1 + DriftProofBound.RELATIVE_ROUNDING) - inflation();
        return new ProvenBounds(
                new Range(-returns.width(), returns.width()).clip(gain),
                returnOf(candidate, Side.LOWER, left),
                baseline(Side.UPPER, left));
    }

    public double baseline(Side side, double risk) {
        return returnOf(baseline, side, risk);
    }

    private double returnOf(Problem policy, Side side, double risk) {
        Range signed = side.signed(returns);
        double[] terms = terms(policy, side, parts.test().episodeStarts().toArray());
        return side.sign()
                * signed.clip(
                        signed.min() + DriftProofBound.lowerBound(terms, returns.width() / 2, Bets.spread(), risk));
    }

    private void findCentred() {
        Log log = question.log();
        Policy table = question.problem().baseline();
        BitSet shown = new BitSet();
        parts.training().episodeStarts().forEach(row -> shown.set(log.pair()[row]));
        for (int x : log.space().actingStates().toArray()) {
            double weight = IntStream.range(log.space().from(x), log.space().to(x))
                    .filter(pair -> table.of(pair) > 0)
                    .mapToDouble(pair -> shown.get(pair)
                            ? table.of(pair) / question.logger().table()[pair]
                            : Double.POSITIVE_INFINITY)
                    .max()
                    .orElseThrow();
            if (weight <= LARGEST_WEIGHT) {
                centred.set(x);
                floor = Math.max(floor, weight * returns.width());
            }
        }
    }

    /** Returns each episode's draw plus the floor, which is never negative. */
    private double[] draws(Sample rows) {
        int[] starts = rows.episodeStarts().toArray();
        double[] above = terms(candidate, Side.LOWER, starts);
        double[] below = terms(baseline, Side.UPPER, starts);
        double[] weights = episodes(baseline, starts).weights(baseline.baseline());
        double[] draws = new double[starts.length];
        Arrays.setAll(
                draws, i -> above[i] + below[i] - (isCentred(starts[i]) ? weights[i] : 1) * returns.width() + floor);
        return Arrays.stream(control == null ? draws : control.takenOff(starts, draws))
                .map(draw -> Math.max(0, draw))
                .toArray();
    }

    private double inflation() {
        int[] starts =
                parts.test().episodeStarts().filter(start -> !isCentred(start)).toArray();
        double share =
                (double) starts.length / (double) parts.test().episodeStarts().count();
        return share * (inflation(candidate, Side.LOWER, starts) + inflation(baseline, Side.UPPER, starts));
    }

    private double inflation(Problem policy, Side side, int[] starts) {
        double[] weights = episodes(policy, starts).weights(policy.baseline());
        if (control != null) {
            // The draws no longer gain from an action that came often by chance, so that is no excess of the weights
            // either.
            int[] trained = parts.training().episodeStarts().toArray();
            weights = new ActionControl(
                            question, trained, episodes(policy, trained).weights(policy.baseline()), largestControl())
                    .takenOff(starts, weights);
        }
        return WeightedEpisodes.inflation(weights, terms(policy, side, starts), returns);
    }

    private boolean isCentred(int row) {
        return centred.get(state[question.log().pair()[row]]);
    }

    private static double[] terms(Problem policy, Side side, int[] starts) {
        WeightedEpisodes episodes = episodes(policy, starts);
        return side == Side.LOWER ? episodes.candidateTerms(policy.baseline()) : episodes.baselineTerms();
    }

    private static WeightedEpisodes episodes(Problem policy, int[] starts) {
        return new WeightedEpisodes(policy, requireNonNull(policy.log()), starts);
    }
}
