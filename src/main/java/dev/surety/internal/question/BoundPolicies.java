package dev.surety.internal.question;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.message.Field;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.Role;
import dev.surety.internal.policy.RowPolicy;
import dev.surety.internal.policy.Segment;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.table.ValueColumn;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A question's policies and segments, bound to a log's columns. Binding finds every wrong name and reads no row, so it
 * is quick whatever the log's size. {@link #evaluate} then does the work.
 */
final class BoundPolicies {
    private final LoadedLog rows;
    private final Vocabulary names;
    private final RowPolicy baseline;
    private final @Nullable RowPolicy candidate;
    private final @Nullable RowPolicy logger;
    private final @Nullable RowPolicy scoredLogger;

    /** The guardrails' segments, by their goal's place in the question. */
    private final Map<Integer, Segment> segments = new TreeMap<>();

    private final List<Goal> goals;
    private final boolean eachDecision;

    BoundPolicies(Question question, Policies policies, LoadedLog rows, LogFacts facts) {
        this.rows = rows;
        this.names = facts.vocabulary(rows);
        this.goals = question.goals();
        this.eachDecision = question.dynamics().eachDecision();
        Logger.Scored scored = question.logger() instanceof Logger.Scored model ? model : null;
        PolicyDefinition known = policyOf(scored == null ? question.logger() : scored.rest());
        this.baseline = bind(policies.baseline(), Role.BASELINE);
        this.candidate = policies.candidate() == null ? null : bind(policies.candidate(), Role.CANDIDATE);
        this.logger = known == null ? null : bind(known, Role.LOGGER);
        this.scoredLogger = scored == null ? null : bind(scored.model(), scored.role());
        for (int place = 0; place < goals.size(); place++) {
            Goal.Outcome outcome = goals.get(place).outcome();
            if (outcome.per() != null) {
                Goal.at(place, () -> denominator(requireNonNull(outcome.per())));
            }
            if (outcome.metric() != null) {
                Goal.at(place, () -> names.metric(requireNonNull(outcome.metric())));
            }
            if (outcome.segment() != null) {
                segments.put(place, Goal.at(place, () -> segment(question, requireNonNull(outcome.segment()))));
            }
        }
    }

    EvaluatedLog evaluate(Progress progress) {
        Map<String, BitSet> segmentRows = new HashMap<>();
        segments.forEach((place, segment) -> {
            progress.checkpoint();
            segmentRows.computeIfAbsent(
                    requireNonNull(goals.get(place).outcome().segment()),
                    key -> Goal.at(place, eachDecision ? segment::decisions : segment::rows));
        });
        Log log = rows.log();
        return new EvaluatedLog(
                rows,
                Choices.of(baseline, log, progress),
                candidate == null ? null : Choices.of(candidate, log, progress),
                logger == null ? null : Choices.of(logger, log, progress),
                scoredLogger == null ? null : Choices.of(scoredLogger, log, progress),
                segmentRows);
    }

    /** Returns whether a table on the log's states can describe the baseline and the logger. */
    boolean readOnlyStates() {
        return baseline.readsOnlyState() && (logger == null || logger.readsOnlyState()) && scoredLogger == null;
    }

    private ValueColumn denominator(Ratio per) {
        try {
            return names.metric(per.metric());
        } catch (Refusal refusal) {
            throw new Refusal(Field.PER.path(), refusal.explanation());
        }
    }

    private RowPolicy bind(PolicyDefinition policy, Role role) {
        return RowPolicy.of(policy, role, names, rows.log().space().actions());
    }

    private Segment segment(Question question, String condition) {
        if (question.dynamics().initialDistribution() != null) {
            throw new Refusal(
                    Field.GUARDRAIL_SEGMENT,
                    "A guardrail on a segment uses the start states of that segment's own episodes. Leave out %s.",
                    Field.INITIAL_DISTRIBUTION);
        }
        return new Segment(Expression.parse(condition), rows.log(), names);
    }

    /** Returns the policy that gives the logger's probability of every action, if the caller has named one. */
    private @Nullable PolicyDefinition policyOf(Logger stated) {
        if (!(stated instanceof Logger.EvenSplit)) {
            return stated instanceof Logger.Known known ? known.policy() : null;
        }
        List<String> arms = rows.log().space().actions().names();
        double[] propensity = rows.log().propensity();
        if (propensity != null
                && Arrays.stream(propensity)
                        .anyMatch(logged -> Math.abs(logged * arms.size() - 1) > LoggerKnowledge.ROUNDING)) {
            throw new Refusal(
                    Field.EVEN_SPLIT,
                    "The log's propensities are not those of an even split of its %s actions. Do not declare an even split.",
                    arms.size());
        }
        return Rules.evenly(arms);
    }
}
