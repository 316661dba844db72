package dev.surety.engine.running;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.running.RunningSums.Claim;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a trial asks of one outcome, and the answer that its sums give so far.
 *
 * <p>{@link Stakes} has the argument for the bounds, as does "Trials" in docs/methods.md.
 *
 * @param share the margin as a multiple of the baseline's return, or 0
 * @param guardrail whether falling short of the margin is harm even where that is above 0
 * @param depth how many times every stake is halved, in a trial that began with large counts. It is null in any other
 */
public record RunningQuestion(
        Range returns,
        double margin,
        double share,
        boolean negated,
        boolean guardrail,
        @Nullable Integer depth) {

    /** The usual bets suit a first batch of up to about so many decisions. */
    private static final double USUAL_DECISIONS = 100_000;

    private static final int MOST_DEPTH = 10;

    private static final double MARGIN_SHARE = 0.1;

    /** The part of the risk of harm for the average since the start. The restarts have the rest. */
    private static final double FROM_START = 0.3;

    /** Half of the restarts' risk is spent after so many. */
    private static final double HALF_LIFE = 30;

    /** At most this many restarts are kept. Forgetting one only loses evidence. */
    private static final int MOST_RESTARTS = 200;

    /**
     * Holds the lower bound, the estimate and the upper bound of the gain so far, and the baseline's estimated return.
     *
     * @param margin what the lower bound must exceed
     */
    public record Answer(double lowerBound, double estimate, double upperBound, double baseline, double margin) {
        public boolean holds() {
            return lowerBound > margin;
        }
    }

    public RunningQuestion(Range returns, double margin, double share, boolean negated, boolean guardrail) {
        this(returns, margin, share, negated, guardrail, null);
    }

    /** Returns the depth for a first batch of this size. The best stake shrinks as the root of the size. */
    public static int depthFor(long decisions) {
        return Math.max(0, Math.min(MOST_DEPTH, Math.getExponent((double) decisions / USUAL_DECISIONS) / 2));
    }

    /**
     * Returns the bounds and the estimate of the average gain over the rows so far. The estimate always lies between
     * the bounds. A relative margin takes a tenth of the lower bound's risk, and is infinite unless the baseline's
     * outcome is bounded at 0 or above.
     */
    public Answer answer(RunningSums sums, double risk) {
        double draws = Math.max(1, sums.draws());
        double[] totals = sums.totals();
        double estimate = new Range(-returns.width(), returns.width()).clip(totals[RunningSums.GAIN] / draws);
        // Propensities that are too small would otherwise let any candidate pass.
        double inflation = Math.max(0, totals[RunningSums.EXCESS] / draws) + sums.doubtedAdjustment() / draws;
        double lower = bound(sums, Claim.GAIN, share == 0 ? risk : (1 - MARGIN_SHARE) * risk) - inflation;
        return new Answer(
                Math.max(-returns.width(), Math.min(estimate, lower)),
                estimate,
                Math.max(estimate, -bound(sums, Claim.LOSS, risk)),
                totals[RunningSums.BASELINE_WEIGHT] > 0
                        ? totals[RunningSums.BASELINE_RETURN] / totals[RunningSums.BASELINE_WEIGHT]
                        : 0,
                share == 0 ? margin : relativeMargin(sums, MARGIN_SHARE * risk));
    }

    /**
     * Returns whether the outcome is proved harmed, since the start or since some restart. Every call also marks a new
     * restart in the sums. The evidence of all those stretches is summed with fixed shares, which is a mixture again.
     */
    public boolean isHarmed(RunningSums sums, double risk) {
        double allowed = share != 0 ? 0 : guardrail ? -margin : Math.max(0, -margin);
        // A share of a negative return would make a gain look like harm, so the loss itself must be proved too.
        boolean harmed = (harmShare() > 0 || evidence(sums, Claim.LOSS, allowed) >= 1 / risk)
                && (harmShare() == 0 || evidence(sums, Claim.HARM, 0) >= 1 / risk);
        sums.totals()[RunningSums.RESTARTS]++;
        sums.restarts()
                .add(Map.of(
                        Claim.LOSS.name(),
                        sums.of(Claim.LOSS).clone(),
                        Claim.HARM.name(),
                        sums.of(Claim.HARM).clone()));
        if (sums.restarts().size() > MOST_RESTARTS) {
            sums.restarts().remove(0);
        }
        return harmed;
    }

    private double evidence(RunningSums sums, Claim claim, double mean) {
        double[] now = sums.of(claim);
        double evidence = FROM_START * stakes(claim).evidence(now, new double[now.length], mean);
        double before = sums.totals()[RunningSums.RESTARTS] - sums.restarts().size();
        for (Map<String, double[]> then : sums.restarts()) {
            double weight = (1 - FROM_START) * HALF_LIFE / (HALF_LIFE + before) / (HALF_LIFE + before + 1);
            evidence += weight * stakes(claim).evidence(now, requireNonNull(then.get(claim.name())), mean);
            before++;
        }
        return evidence;
    }

    List<Claim> claims() {
        return Arrays.stream(Claim.values())
                .filter(claim -> claim == Claim.HARM ? harmShare() != 0 : claim != Claim.BASELINE || share != 0)
                .toList();
    }

    /**
     * Returns the multiples of the candidate's and of the baseline's return. A loss has draws of its own, since minus a
     * pessimistic gain would invent harm.
     */
    double[] factors(Claim claim) {
        return switch (claim) {
            case GAIN -> new double[] {1, -1};
            case LOSS -> new double[] {-1, 1};
            case HARM -> new double[] {-1, 1 + (negated ? -harmShare() : harmShare())};
            case BASELINE -> new double[] {0, baselineSide().sign()};
        };
    }

    Stakes stakes(Claim claim) {
        return new Stakes(
                returns.width() * Math.max(1, Math.abs(factors(claim)[1])) * (1 << requireNonNullElse(depth, 0)));
    }

    /**
     * Returns the relative margin against which harm is tested. For an outcome that should fall it is at most 1, since
     * no more than all of the outcome can be asked to go.
     */
    private double harmShare() {
        return guardrail ? Math.min(share, negated ? 1 : share) : Math.min(0, share);
    }

    private Side baselineSide() {
        return (share < 0) != negated ? Side.LOWER : Side.UPPER;
    }

    /** Bounds the baseline's return from the side that a relative margin needs. */
    public double baselineBound(RunningSums sums, double risk) {
        return returns.clip(baselineSide().sign() * bound(sums, Claim.BASELINE, risk));
    }

    private double relativeMargin(RunningSums sums, double risk) {
        double whole = baselineBound(sums, risk);
        double outcome = negated ? -whole : whole;
        return outcome >= 0 ? share * outcome + 0.0 : Double.POSITIVE_INFINITY;
    }

    private double bound(RunningSums sums, Claim claim, double risk) {
        return stakes(claim).lowerBound(sums.of(claim), sums.draws(), risk);
    }
}
