package dev.surety.internal.question;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Side;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.message.Field;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.table.ValueColumn;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A log's rows with what each policy does on them, and which segments they lie in. All parts of a log that a question
 * tests are views of one of these, so each row is evaluated once.
 *
 * @param candidate null until there is one
 * @param logger the choices of a {@link Logger.Known} or an even split
 * @param scoredLogger the choices of a {@link Logger.Scored}
 * @param segments the rows of each guardrail's segment, by its condition
 */
public record EvaluatedLog(
        LoadedLog rows,
        Choices baseline,
        @Nullable Choices candidate,
        @Nullable Choices logger,
        @Nullable Choices scoredLogger,
        Map<String, BitSet> segments) {

    public Log log() {
        return rows.log();
    }

    /** Returns the view of some whole episodes, whose rows must be in rising order. */
    public EvaluatedLog only(int[] some) {
        return view(rows.only(some), some);
    }

    /** Returns counts of single decisions as those decisions, and any other log as it is. */
    public EvaluatedLog writtenOut() {
        return log().isOrdered() || !log().isOneStep() ? this : view(rows.writtenOut(), rows.writtenOutRows());
    }

    /** Returns the log with another outcome as its reward. */
    public EvaluatedLog withReward(double[] reward) {
        return withRows(rows.with(log().withReward(reward)));
    }

    /** Returns the same choices on another form of the same rows. */
    EvaluatedLog withRows(LoadedLog other) {
        return new EvaluatedLog(other, baseline, candidate, logger, scoredLogger, segments);
    }

    /** Returns each row's value of an outcome, negated if lower is better. An unknown one is NaN. */
    public double[] valuesOf(Goal.Outcome outcome) {
        return (outcome.lowerIsBetter() ? Side.UPPER : Side.LOWER).signed(plainValuesOf(outcome.metric()));
    }

    /** Returns a metric's values as they were logged, or the reward's for null. */
    public double[] plainValuesOf(@Nullable String metric) {
        if (metric == null) {
            return log().reward();
        }
        ValueColumn column = new Vocabulary(rows.extras(), Map.of(), false).metric(metric);
        return IntStream.range(0, column.size()).mapToDouble(column::number).toArray();
    }

    /** Returns the same for a learner, which takes a ratio N/D as N - θ·D, θ being the ratio in these rows. */
    public double[] linearValuesOf(Goal.Outcome outcome) {
        double[] values = valuesOf(outcome);
        if (outcome.per() == null) {
            return values;
        }
        double[] per = plainValuesOf(outcome.per().metric());
        ToDoubleFunction<double[]> sum = column -> rowsOf(outcome).stream()
                .mapToDouble(row -> (double) log().weight(row) * column[row])
                .filter(Double::isFinite)
                .sum();
        double ratio = sum.applyAsDouble(per) > 0 ? sum.applyAsDouble(values) / sum.applyAsDouble(per) : 0;
        return IntStream.range(0, values.length)
                .mapToDouble(row -> values[row] - ratio * per[row])
                .toArray();
    }

    /** Returns the rows on which an outcome is measured. */
    public BitSet rowsOf(Goal.Outcome outcome) {
        if (outcome.segment() != null) {
            return requireNonNull(segments.get(outcome.segment()));
        }
        BitSet all = new BitSet();
        all.set(0, log().rows());
        return all;
    }

    /** Returns the baseline's probability of each row's logged action. */
    public double[] ofBaseline() {
        return baseline.ofLoggedActions(log(), new double[0]);
    }

    EvaluatedLog withCandidate(Choices other) {
        return new EvaluatedLog(rows, baseline, other, logger, scoredLogger, segments);
    }

    /** Returns the log that a goal is tested on: its segment's rows, with its outcome as the reward. */
    EvaluatedLog about(Goal.Outcome outcome) {
        BitSet segment = rowsOf(outcome);
        if (segment.isEmpty()) {
            throw new Refusal(
                    Field.GUARDRAIL_SEGMENT,
                    "This segment has no episodes, or too few to both learn a policy from and test it on. Widen the segment.");
        }
        EvaluatedLog all = outcome.equals(Goal.Outcome.REWARD) ? this : withReward(valuesOf(outcome));
        return segment.cardinality() == log().rows()
                ? all
                : all.withoutSegments().only(segment.stream().toArray());
    }

    private EvaluatedLog withoutSegments() {
        return new EvaluatedLog(rows, baseline, candidate, logger, scoredLogger, Map.of());
    }

    EvaluatedLog view(LoadedLog picked, int[] sources) {
        Map<String, BitSet> own = new HashMap<>();
        segments.forEach((condition, segment) -> own.put(
                condition,
                IntStream.range(0, sources.length)
                        .filter(row -> segment.get(sources[row]))
                        .collect(BitSet::new, BitSet::set, BitSet::or)));
        return new EvaluatedLog(
                picked,
                baseline.at(sources),
                candidate == null ? null : candidate.at(sources),
                logger == null ? null : logger.at(sources),
                scoredLogger == null ? null : scoredLogger.at(sources),
                own);
    }
}
