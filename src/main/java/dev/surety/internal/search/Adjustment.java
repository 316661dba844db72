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
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import dev.surety.table.Findings;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * What the features explain of some single decisions' rewards, by one regression on them all. Estimates and findings use
 * it. The proofs fit their own, from earlier rows alone.
 */
final class Adjustment {
    private static final int MOST_PARTS = 10;

    private final Log log;
    private final Set<String> names;
    private final FeatureRegression regression;
    private final int[] rows;
    private final double[] added;
    private final int decisions;

    /** Each row's weight under the candidate, less that under the baseline. */
    private final IntToDoubleFunction change;

    /** @param problem with the log in its written-out form */
    Adjustment(Hypothesis hypothesis, Problem problem, Sample tested, Policy candidate) {
        Map<String, IntFunction<Value>> features = hypothesis.covariates();
        this.log = tested.log();
        this.names = features.keySet();
        this.regression = new FeatureRegression(features, new HashMap<>());
        AdjustedRows adjusted = new AdjustedRows(regression, Comparison.of(problem, candidate), log);
        int[] all = tested.asStored().episodeStarts().toArray();
        this.decisions = all.length;
        this.rows = adjusted.changedAmong(all);
        // The regression takes only so many rows at a time, and the stored order may follow the reward, so each part is
        // spread over them all.
        int parts = rows.length / FeatureRegression.MOST_LEARNED + 1;
        int[] shuffled = Arrays.stream(RandomDraws.of("", "adjustment").permutation(rows.length))
                .map(i -> rows[i])
                .toArray();
        IntStream.range(0, Math.min(parts, MOST_PARTS))
                .forEach(part ->
                        adjusted.learn(Arrays.copyOfRange(shuffled, (int) ((long) part * rows.length / parts), (int)
                                ((long) (part + 1) * rows.length / parts))));
        adjusted.adjust(rows);
        this.added = adjusted.added();
        WeightedEpisodes episodes = new WeightedEpisodes(problem, log, rows);
        this.change = row -> episodes.ratio(candidate, row) - episodes.ratio(problem.baseline(), row);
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
        double[] moments = moments(added);
        return AdjustedRows.doubted(moments[0], moments[1]) / Math.max(1, decisions);
    }

    /** Returns the evidence that the action has changed a feature. Under the premise, what a feature adds has the mean 0. */
    Optional<PremiseFinding> lateFeature(double falseAlarm) {
        NormalDistribution normal = NormalDistribution.of(0, 1);
        double[] own = new double[log.rows()];
        Map<String, Double> errors = new TreeMap<>();
        names.forEach(name -> {
            regression.adjust(rows, own, name::equals);
            errors.put(name, errorsOf(own));
        });
        return errors.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .filter(worst -> errorsOf(added) > normal.inverseSurvivalProbability(falseAlarm / 4)
                        || worst.getValue() > normal.inverseSurvivalProbability(falseAlarm / 4 / names.size()))
                .map(worst -> new PremiseFinding(
                        FindingCode.LATE_FEATURE,
                        "The feature %s differs between the two policies' rows by more than chance gives, so it seems to be measured after the action. It would hide the part of the effect that passes through it."
                                .formatted(Findings.quote(worst.getKey())),
                        Message.of(
                                        "Leave it out of %s. If it was known before the action, an arm has lost rows, or its share depends on that feature.",
                                        Message.parameter("features"))
                                .toString()));
    }

    private double errorsOf(double[] adjustments) {
        double[] moments = moments(adjustments);
        return moments[1] > 0 ? Math.abs(moments[0]) / Math.sqrt(moments[1]) : 0;
    }

    private double[] moments(double[] adjustments) {
        double[] moments = new double[2];
        for (int row : rows) {
            double effect = -change.applyAsDouble(row) * adjustments[row];
            moments[0] += effect;
            moments[1] += effect * effect;
        }
        return moments;
    }
}
