package dev.surety.internal.question;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Framing;
import dev.surety.engine.Provenance;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.RewardPlacement;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.running.RewardBounds;
import dev.surety.engine.scored.Scores;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.counts.Thinning;
import dev.surety.internal.message.Field;
import dev.surety.internal.policy.Role;
import dev.surety.table.Value;
import java.util.BitSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One goal of a question on the tables that can prove it. Its problem's rewards are the goal's outcome, its rows are
 * the goal's segment, and all its policies are tables on the problem's states.
 *
 * @param question about this goal alone. Its logger is a column, the baseline or a table
 */
public record Hypothesis(Question question, Problem problem, Provenance provenance, Structure structure) {
    /** Makes the hypothesis of policies that are given as tables, on a log without features. */
    public Hypothesis(Question question, Problem problem, Provenance provenance) {
        this(question, problem, provenance, Structure.NONE);
    }

    /** Returns the same hypothesis with other rows, which must be on the same space. */
    public Hypothesis withLog(Log other) {
        return new Hypothesis(question, problem.with(other, problem.candidate()), provenance, structure);
    }

    /** Puts a question to a model, which has no logger, no other outcomes and no rows. */
    public static Hypothesis ofModel(
            Question question, Model model, @Nullable RewardPlacement rewards, Policies policies, LogFacts facts) {
        if (question.dynamics().horizon() != null || question.dynamics().eachDecision()) {
            throw new Refusal(
                    question.dynamics().eachDecision() ? Field.EACH_DECISION : Field.HORIZON,
                    "A model has no episodes. Certify from a log.");
        }
        Logger logger = question.logger();
        if (!(logger instanceof Logger.Column || logger instanceof Logger.Baseline)) {
            throw new Refusal(
                    logger instanceof Logger.EvenSplit ? Field.EVEN_SPLIT : Field.LOGGING_POLICY,
                    "This field describes how a log was made, and a model has no log. Leave it out.");
        }
        if (!question.guardrails().isEmpty()) {
            throw new Refusal(Field.GUARDRAILS, "A model has no other outcomes and no segments. Certify from a log.");
        }
        Policy baseline = TableBuilder.onStates(policies.baseline(), Role.BASELINE, model.space(), null);
        PolicyDefinition candidate = policies.candidate();
        Problem problem = Problem.of(
                model,
                baseline,
                candidate == null ? null : TableBuilder.onStates(candidate, Role.CANDIDATE, model.space(), baseline),
                question.declarations().withModelRewards(rewards));
        return new Hypothesis(
                question,
                problem,
                new Provenance(facts.digest(), false, null, false, facts.findings(), facts.warnings()));
    }

    /** Returns what is known of the single decisions' rewards, or null if the log holds them exactly. */
    public @Nullable RewardBounds rewardBounds() {
        Arms arms = structure.arms();
        BitSet unknown = structure.unknownRewards();
        return arms != null
                ? arms.returns()
                : unknown.isEmpty()
                        ? null
                        : RewardBounds.unknownOn(
                                unknown, requireNonNull(problem.log()).reward(), problem.returnRange());
    }

    /** Returns the range of one logged row's outcome. A rollout's problem has whole returns as its rewards. */
    public Range rewardRange() {
        Arms arms = structure.arms();
        return arms == null ? problem.rewardRange() : arms.episodes().rewardRange();
    }

    /** Returns whether PAIRED could narrow its bound with features, which it can for single decisions. */
    public boolean hasCovariates() {
        return problem.isOneStep()
                && !Thinning.isNeededFor(requireNonNull(problem.log()))
                && structure.denominator() == null
                && framing().scores() == null
                && structure.features().keySet().stream().anyMatch(name -> !name.equals(Structure.EPISODE));
    }

    /** Returns those features by name, on the rows in their written-out form. It is empty unless it {@link #hasCovariates}. */
    public Map<String, IntFunction<Value>> covariates() {
        Map<String, IntFunction<Value>> columns = hasCovariates()
                ? structure.columns(requireNonNull(problem.log()), CountedRows::writtenOut)
                : new TreeMap<>();
        columns.keySet().removeAll(Set.of(Structure.TIME, Structure.EPISODE));
        return columns;
    }

    /** Returns the hypothesis with an outside model's scores exchanged, and no margin, for a bound on the opposite gain. */
    public Hypothesis withScoresExchanged() {
        Scores scores = framing().scores();
        return reframed(
                question.about(new Goal(
                        goal().outcome(), new Margin.Absolute(0), goal().rewardRange(), goal().returnRange(), null)),
                framing().states(),
                scores == null
                        ? null
                        : new Scores(/* candidate= */ scores.baseline(), /* baseline= */ scores.candidate()));
    }

    /** Returns the hypothesis with its states taken only for groups of rows, so that no uncertainty set is built on them. */
    public Hypothesis onGroups() {
        return reframed(question, Framing.States.GROUPS, framing().scores());
    }

    private Hypothesis reframed(Question asked, Framing.States states, @Nullable Scores scores) {
        Framing old = framing();
        return new Hypothesis(
                asked,
                problem,
                new Provenance(
                        provenance.digest(),
                        provenance.baselineFromLog(),
                        provenance.binning(),
                        provenance.singleDecisions(),
                        provenance.findings(),
                        provenance.warnings(),
                        new Framing(
                                states,
                                old.rivals(),
                                old.sets(),
                                old.testShare(),
                                old.actsEverywhere(),
                                old.premises(),
                                scores)),
                structure);
    }

    public Goal goal() {
        return question.goal();
    }

    public Framing framing() {
        return provenance.framing();
    }

    /** Returns the logger in the engine's terms. */
    public Logging logging() {
        Logger logger = question.logger();
        if (logger instanceof Logger.Column column) {
            return new Logging(false, column.adapted(), null, column.minPropensity());
        } else if (logger instanceof Logger.Baseline baseline) {
            return new Logging(true, baseline.adapted(), null, baseline.minPropensity());
        } else if (logger instanceof Logger.Known known && known.policy() instanceof PolicyTable table) {
            return new Logging(false, false, table.policy(), null);
        }
        throw new IllegalStateException("The logger has not been written out as a table: " + logger);
    }

    /**
     * Returns the hypothesis that the baseline is the better one, which is how a trial proves harm.
     *
     * @param evenAboveZero as in {@link Margin#reversed}
     */
    public Hypothesis reversed(double risk, boolean evenAboveZero) {
        if (structure.arms() != null) {
            // The log's rewards are those that are worst for the candidate, and would invent harm.
            throw new IllegalStateException(
                    "A rollout's trial is looked at after every batch, and reverses no hypothesis");
        }
        Problem swapped = new Problem(
                problem.space(),
                problem.log(),
                null,
                requireNonNull(problem.candidate()),
                problem.baseline(),
                problem.declared(),
                problem.rewardRange(),
                problem.returnRange(),
                problem.initial());
        Goal goal = goal();
        Margin margin = goal.margin().reversed(evenAboveZero, goal.outcome().lowerIsBetter());
        Logger logger = question.logger();
        // The policy that logged is no longer the baseline, so it is named by its table.
        if (logger instanceof Logger.Baseline old) {
            logger = old.adapted()
                    ? new Logger.Column(true, old.minPropensity())
                    : new Logger.Known(new PolicyTable(problem.baseline()));
        }
        return new Hypothesis(
                question.about(new Goal(goal.outcome(), margin, goal.rewardRange(), goal.returnRange(), null))
                        .withConfidence(1 - risk)
                        .withLogger(logger),
                swapped,
                provenance,
                structure);
    }
}
