package dev.surety.internal.forecast;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * How a rollout is to be run and judged.
 *
 * @param gain the one that is hoped for, averaged over all episodes
 * @param share of the episodes, those that get the candidate
 * @param power the chance of an ACCEPT that is wanted, if the gain is real
 * @param trial whether it is looked at after every batch
 */
public record RolloutPlan(double gain, double margin, double share, double confidence, double power, boolean trial) {
    public static final double USUAL_SHARE = 0.5;
    public static final double USUAL_POWER = 0.9;

    /** What PAIRED's bet costs beyond a z-test, in standard errors. */
    private static final double BET_EXTRA = 0.15;

    /** About this part of a trial's wealth lies on stakes that suit a given gain. */
    private static final double SUITED_WEALTH = 0.14;

    /** A trial's stakes below this share of its boldest have only {@link #SMALL_STAKES_WEIGHT} of the others' wealth. */
    private static final double SMALL_STAKES = 0.01;

    private static final double SMALL_STAKES_WEIGHT = 0.4;

    /** Early cut-offs that take more than this share of the gain are worth waiting for, so the size is for a rollout without them. */
    private static final double MOST_LOST = 0.5;

    private static final double MOST_EPISODES = 1e15;
    private static final int QUANTILES = 200;
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /**
     * Holds a rollout's size in episodes.
     *
     * @param summary says what the size is for
     */
    public record Size(long episodes, String summary) {}

    /**
     * Returns the size of the rollout that would prove the gain.
     *
     * @throws Refusal if no rollout could prove the gain
     */
    public Size sizeFor(BaselineReturns baseline) {
        double effect = gain / baseline.shareAffected();
        if (!(gain > margin)) {
            throw new Refusal(
                    Field.GAIN, "It must exceed %s, or there is nothing to prove.", margin == 0 ? "0" : "the margin");
        } else if (!baseline.range().contains(baseline.affectedMean() + effect)) {
            throw new Refusal(
                    Field.GAIN,
                    "The episodes that the new policy changes would have to average %s, which %s rules out.",
                    Figures.brief(baseline.affectedMean() + effect),
                    Field.REWARD_RANGE);
        } else if (baseline.atTheEnd().loss() >= gain - margin) {
            throw new Refusal(
                    Field.HORIZON,
                    "Episodes that are cut off as in this log would take %s off the bound, however many there are. Ask with a %s that they reach.",
                    Figures.brief(baseline.atTheEnd().loss()),
                    Field.HORIZON);
        }
        boolean waits = baseline.early().loss()
                > MOST_LOST * (gain - margin - baseline.atTheEnd().loss());
        BaselineReturns.CutOff cutOff =
                waits ? baseline.atTheEnd() : baseline.atTheEnd().plus(baseline.early());
        double rarer = Math.min(share, 1 - share);
        double variance = baseline.shareAffected()
                        * (baseline.varianceAfter(effect) / share
                                + baseline.affectedVariance() / (1 - share)
                                + (1 - baseline.shareAffected()) * effect * effect)
                + cutOff.squaredLoss() / rarer;
        long episodes = episodesFor(gain - margin - cutOff.loss(), variance, baseline);
        return new Size(episodes, sentence(episodes) + affected(baseline) + cutOffs(baseline, cutOff, waits));
    }

    /**
     * Returns how many episodes a rollout needs. A check takes some standard errors off the estimate, and a term for
     * the range, which shrinks faster.
     */
    private long episodesFor(double excess, double variance, BaselineReturns baseline) {
        double width = baseline.range().width();
        double rarer = Math.min(share, 1 - share);
        double risk = 1 - confidence;
        double suited = SUITED_WEALTH * (excess * width / variance < SMALL_STAKES ? SMALL_STAKES_WEIGHT : 1);
        double evidence = -Math.log(trial ? risk * suited : risk);

        double errors = trial ? Math.sqrt(2 * evidence) : NORMAL.inverseSurvivalProbability(risk) + BET_EXTRA;

        double low = 1;
        double high = MOST_EPISODES;
        while (high > 1.001 * low) {
            double size = Math.sqrt(low * high);
            // The check learns a guess for each step and arm as it goes, and its early ones are poor. This term was
            // fitted to simulated rollouts.
            double learning = Math.sqrt(2 * baseline.steps() / (size * baseline.shareAffected()));
            double error = Math.sqrt(variance * (1 + learning) / size);
            if (chance(excess, Math.hypot(errors * error, evidence * width / rarer / size), error) >= power) {
                high = size;
            } else {
                low = size;
            }
        }
        if (high == MOST_EPISODES) {
            throw new Refusal(Field.GAIN, "It is too small for any rollout to prove.");
        }
        return BigDecimal.valueOf(Math.ceil(high))
                .round(new MathContext(3, RoundingMode.UP))
                .longValue();
    }

    /** Returns the chance that the estimate exceeds the check's cost. In a trial that cost depends on how far chance has moved the shares. */
    private double chance(double excess, double cost, double error) {
        if (!trial) {
            return NORMAL.cumulativeProbability((excess - cost) / error);
        }
        return IntStream.range(0, QUANTILES)
                .mapToDouble(place -> NORMAL.inverseCumulativeProbability((place + 0.5) / QUANTILES))
                .map(off -> NORMAL.cumulativeProbability((excess - cost * (1 + ShareWait.widening(off, -off))) / error))
                .average()
                .orElseThrow();
    }

    private String sentence(long episodes) {
        return "If the gain is %s for each episode, a %s of about %s episodes, with %s of them on the new policy, would prove %s %s of the time."
                .formatted(
                        Figures.brief(gain),
                        trial ? "trial" : "rollout",
                        Figures.count(episodes),
                        percent(share),
                        margin == 0 ? "a gain" : "that it exceeds the margin",
                        percent(power));
    }

    private static String affected(BaselineReturns baseline) {
        return baseline.shareAffected() == 1
                ? ""
                : " The policies differ in %s of the episodes.".formatted(percent(baseline.shareAffected()));
    }

    private static String cutOffs(BaselineReturns baseline, BaselineReturns.CutOff counted, boolean waits) {
        if (waits) {
            return " Each episode must then be followed to its end or its horizon. In this log %s are cut off sooner, which would take %s off the bound."
                    .formatted(
                            percent(baseline.early().share()),
                            Figures.brief(baseline.early().loss()));
        }
        return counted.loss() == 0
                ? ""
                : " That allows for episodes that are cut off as in this log, which take %s off the bound."
                        .formatted(Figures.brief(counted.loss()));
    }

    private static String percent(double share) {
        return Figures.brief(100 * share) + "%";
    }
}
