package dev.surety.internal.search;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.RandomDraws;
import dev.surety.engine.proof.AdjustedRows;
import dev.surety.engine.proof.WeightedEpisodes;
import dev.surety.internal.check.FeatureRegression;
import dev.surety.internal.counts.Moments;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import dev.surety.table.Findings;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * What the features explain of some single decisions' rewards, by one regression on them all. Estimates and findings use
 * it. The proofs fit their own, from earlier rows alone.
 */
final class Adjustment {
    private static final int FEWEST_PARTS = 8;
    private static final int MOST_PARTS = 10;

    private final Log log;
    private final int[] rows;
    private final double[] added;
    private final int decisions;

    /** Each row's weight under the candidate, less that under the baseline. */
    private final IntToDoubleFunction change;

    /**
     * What all the features add to the gain, and what each does, with slopes from other rows alone. Slopes from the same rows
     * would seem to show a late feature wherever the action all but settles the outcome, as it does the cost of a mail.
     */
    private Moments ofAll = Moments.NONE;

    private final Map<String, Moments> ofEach = new TreeMap<>();

    /**
     * Works out what the features add to the tested rows' guesses.
     *
     * @param problem with the log in its written-out form
     */
    Adjustment(Hypothesis hypothesis, Problem problem, Sample tested, Policy candidate) {
        Map<String, IntFunction<Value>> features = hypothesis.covariates();
        this.log = tested.log();
        FeatureRegression regression = new FeatureRegression(features, new HashMap<>());
        AdjustedRows adjusted = new AdjustedRows(regression, Comparison.of(problem, candidate), log);
        int[] all = tested.asStored().episodeStarts().toArray();
        this.decisions = all.length;
        this.rows = adjusted.changedAmong(all);
        this.added = adjusted.added();
        WeightedEpisodes episodes = new WeightedEpisodes(problem, log, rows);
        this.change = row -> episodes.ratio(candidate, row) - episodes.ratio(problem.baseline(), row);
        // The regression takes only so many rows at a time, and the stored order may follow the reward, so each part is
        // spread over them all.
        int parts = Math.max(FEWEST_PARTS, rows.length / FeatureRegression.MOST_LEARNED + 1);
        int[] shuffled = Arrays.stream(RandomDraws.of("", "adjustment").permutation(rows.length))
                .map(i -> rows[i])
                .toArray();
        int learned = Math.min(parts, MOST_PARTS);
        IntUnaryOperator start = part -> (int) ((long) part * rows.length / parts);
        for (int part = 0; part < learned; part++) {
            int from = start.applyAsInt(part);
            int to = start.applyAsInt(part + 1);
            watch(
                    regression,
                    features.keySet(),
                    Arrays.copyOfRange(shuffled, from, part + 1 < learned ? to : rows.length));
            adjusted.learn(Arrays.copyOfRange(shuffled, from, to));
        }
        adjusted.adjust(rows);
    }

    /** Adds rows that the regression has not learned yet to the evidence of a late feature. */
    private void watch(FeatureRegression regression, Set<String> names, int[] unseen) {
        double[] propensity = log.propensity();
        // Where the logger had no choice, one action has all the rows for a known reason.
        int[] randomised = Arrays.stream(unseen)
                .filter(row -> propensity == null || propensity[row] < 1)
                .sorted()
                .toArray();
        regression.adjust(randomised, added);
        ofAll = withEffects(ofAll, randomised);
        for (String name : names) {
            regression.adjust(randomised, added, name::equals);
            ofEach.put(name, withEffects(ofEach.getOrDefault(name, Moments.NONE), randomised));
        }
    }

    /** Returns the moments, extended by what the present adjustment of each of some rows adds to the gain. */
    private Moments withEffects(Moments before, int[] some) {
        Moments moments = before;
        for (int row : some) {
            moments = moments.plus(Moments.of(-change.applyAsDouble(row) * added[row], 1));
        }
        return moments;
    }

    /** Returns how many standard errors the sum of some effects lies from 0. */
    private static double errors(Moments effects) {
        return effects.squares() > 0 ? Math.abs(effects.sum()) / Math.sqrt(effects.squares()) : 0;
    }

    /** Returns the rows with what the features explain taken off their rewards. */
    Sample takenOff(Sample tested) {
        return new Sample(
                log.withReward(IntStream.range(0, log.rows())
                        .mapToDouble(row -> log.reward()[row] - added[row])
                        .toArray()),
                tested.order(),
                tested.from(),
                tested.to());
    }

    /** Returns what the features add to the gain, if that is too large to count on, and otherwise 0. */
    double doubted() {
        Moments moments = withEffects(Moments.NONE, rows);
        return AdjustedRows.doubted(moments.sum(), moments.squares()) / Math.max(1, decisions);
    }

    /** Returns the evidence that the action has changed a feature. Under the premise, what a feature adds has the mean 0. */
    Optional<PremiseFinding> lateFeature(double falseAlarm) {
        NormalDistribution normal = NormalDistribution.of(0, 1);
        return ofEach.entrySet().stream()
                .max(Comparator.comparingDouble(each -> errors(each.getValue())))
                .filter(worst -> errors(ofAll) > normal.inverseSurvivalProbability(falseAlarm / 4)
                        || errors(worst.getValue()) > normal.inverseSurvivalProbability(falseAlarm / 4 / ofEach.size()))
                .map(worst -> new PremiseFinding(
                        FindingCode.LATE_FEATURE,
                        "The feature %s differs between the two policies' rows by more than chance gives, so it was measured after the action, or the split depends on it. Either would distort the gain."
                                .formatted(Findings.quote(worst.getKey())),
                        Message.of(
                                        "If it was measured after the action, leave it out of %s. Otherwise export the true propensities, or find the rows that an arm has lost.",
                                        Message.parameter("features"))
                                .toString()));
    }
}
