package dev.surety.internal.question;

import dev.surety.engine.Framing;
import dev.surety.engine.Provenance;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.policy.Agreement;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.Role;
import dev.surety.internal.policy.RowPolicy;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.internal.question.LogFacts.Trait;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A question on one log. This is the only way from a question, its log and its policies to hypotheses, so that the
 * service and verification cannot differ.
 */
public final class Study {
    private final Question question;
    private final Policies policies;
    private final LogFacts facts;
    private final CandidateOrigin origin;
    private final EvaluatedLog log;
    private final Log uploaded;
    private final Progress progress;

    private Study(
            Question question,
            Policies policies,
            LogFacts facts,
            CandidateOrigin origin,
            EvaluatedLog log,
            Log uploaded,
            Progress progress) {
        this.question = question;
        this.policies = policies;
        this.facts = facts;
        this.origin = origin;
        this.log = log;
        this.uploaded = uploaded;
        this.progress = progress;
    }

    /**
     * Evaluates the policies and the segments on every row, once.
     *
     * @param progress can stop this work, and that of the study's methods
     * @throws Refusal if the question does not fit the log
     */
    public static Study of(Question asked, Policies policies, LoadedLog rows, LogFacts facts, Progress progress) {
        Question question = admitted(asked, policies, rows);
        LoadedLog read = rowsRead(question, rows, facts);
        BoundPolicies bound = new BoundPolicies(question, policies, read, facts);
        CandidateOrigin origin = CandidateOrigin.of(question, read, facts, bound.readOnlyStates());
        EvaluatedLog log = bound.evaluate(progress);
        List<PremiseFinding> findings = new ArrayList<>(facts.findings());
        if (question.logger() instanceof Logger.Rollout
                && findings.stream().noneMatch(known -> known.code() == FindingCode.NOT_FOLLOWED)) {
            Strays.in(log, rows.log()).ifPresent(findings::add);
        }
        return new Study(question, policies, facts.withFindings(findings), origin, log, rows.log(), progress);
    }

    /** Refuses whatever {@link #of} can find wrong without evaluating a policy on a row, such as a misspelt feature. */
    public static void admit(Question asked, Policies policies, LoadedLog rows, LogFacts facts) {
        Question question = admitted(asked, policies, rows);
        LoadedLog read = rowsRead(question, rows, facts);
        CandidateOrigin.of(question, read, facts, new BoundPolicies(question, policies, read, facts).readOnlyStates());
    }

    private static Question admitted(Question asked, Policies policies, LoadedLog rows) {
        Question question = Rollout.admit(asked, rows.extras());
        return question.withFamily(question.family().on(question, policies, rows.log()));
    }

    /** Returns the rows within the question's horizon, or refuses a question that this kind of log cannot answer. */
    private static LoadedLog rowsRead(Question question, LoadedLog rows, LogFacts facts) {
        Integer horizon = question.dynamics().horizon();
        Field stepwise = horizon != null ? Field.HORIZON : Field.EACH_DECISION;
        if (horizon != null && horizon > 1 && facts.has(Trait.SINGLE_DECISIONS)) {
            throw new Refusal(
                    Field.HORIZON,
                    "The log was read as single decisions, so no reward follows the first. Name whose decisions they are with %s, or leave out %s.",
                    Message.parameter("episode"),
                    Field.HORIZON);
        } else if ((horizon != null || question.dynamics().eachDecision())
                && !rows.log().isOrdered()) {
            throw new Refusal(
                    stepwise,
                    "%s needs each episode's rows in their order, and counts have none. Upload the rows, or leave it out.",
                    stepwise);
        } else if (horizon != null && question.candidate().method() == Method.AUGMENTED_ROBUST) {
            throw new Refusal(
                    Field.HORIZON,
                    "A policy with a shadow state cannot be checked under a horizon. Use another method.");
        }
        if (facts.has(Trait.SINGLE_DECISIONS) && !rows.log().isOneStep()) {
            throw new Refusal(Field.DATASET, "The log is said to hold single decisions, and has longer episodes.");
        }
        if (question.candidate().method() == Method.AUGMENTED_ROBUST
                && !question.guardrails().isEmpty()) {
            throw new Refusal(
                    Field.GUARDRAILS,
                    "A policy with a shadow state cannot be checked on another outcome. Use another method.");
        }
        return horizon == null ? rows : Horizon.cut(rows, horizon);
    }

    public Question question() {
        return question;
    }

    /** Returns the facts, with what the policies show against the log among the findings. */
    public LogFacts facts() {
        return facts;
    }

    public Policies policies() {
        return policies;
    }

    public Vocabulary vocabulary() {
        return facts.vocabulary(log.rows());
    }

    public CandidateOrigin origin() {
        return origin;
    }

    public EvaluatedLog log() {
        return log;
    }

    /** Returns the same study under another job's control. */
    public Study reportingTo(Progress other) {
        return new Study(question, policies, facts, origin, log, uploaded, other);
    }

    /** Returns the study of some whole episodes, whose rows must be in rising order. */
    public Study only(int[] rows) {
        return new Study(question, policies, facts, origin, log.only(rows), uploaded, progress);
    }

    public TrainTestSplit split() {
        double share = !isRepeated()
                ? TrainTestSplit.USUAL_SHARE
                : origin == CandidateOrigin.LEARNED
                        ? TrainTestSplit.SHARE_FOR_CAPPED_RULES
                        : question.dynamics().horizon() != null
                                ? TrainTestSplit.SHARE_FOR_ONE_TABLE
                                : TrainTestSplit.USUAL_SHARE;
        return TrainTestSplit.of(log, question.logger().adapted(), share);
    }

    /** Returns whether the question is about decisions that follow each other, each with an effect on the later ones. */
    public boolean isRepeated() {
        return question.dynamics().discount() > 0 && !log.log().isOneStep();
    }

    /** Returns one hypothesis for each of the question's goals. The candidate must not be one that is made first. */
    public List<Hypothesis> hypotheses() {
        return hypotheses(log, policies, 1);
    }

    /** Returns the same for a candidate that was made first, on the rows that had no part in making it. */
    public List<Hypothesis> hypotheses(PolicyDefinition made) {
        if (!origin.splits()) {
            return hypotheses(made, log, 1);
        }
        TrainTestSplit split = split();
        return hypotheses(made, split.test(), split.testShare());
    }

    /**
     * Returns the hypotheses for a candidate on any part of the log. Unless that is the test part, they only serve to
     * rehearse a test, or to show what is wrong with the question.
     */
    public List<Hypothesis> hypotheses(PolicyDefinition made, EvaluatedLog part, double testShare) {
        return hypotheses(withCandidate(part, made), new Policies(policies.baseline(), made), testShare);
    }

    /** Returns the first of those hypotheses alone. */
    public Hypothesis rewardHypothesis(PolicyDefinition made, EvaluatedLog part, double testShare) {
        return about(question.goal(), withCandidate(part, made), new Policies(policies.baseline(), made), testShare);
    }

    private EvaluatedLog withCandidate(EvaluatedLog part, PolicyDefinition made) {
        // The baseline often stands in for the candidate, and has been evaluated already.
        return part.withCandidate(
                made.equals(policies.baseline())
                        ? part.baseline()
                        : Choices.of(
                                RowPolicy.of(
                                        made,
                                        Role.CANDIDATE,
                                        facts.vocabulary(part.rows()),
                                        part.log().space().actions()),
                                part.log(),
                                progress));
    }

    /** Returns a trial's hypotheses on one batch, in which a guardrail's segment may have no episode. */
    public List<Optional<Hypothesis>> hypothesesWithRows() {
        return forEachGoal(goal ->
                log.rowsOf(goal.outcome()).isEmpty() ? Optional.empty() : Optional.of(about(goal, log, policies, 1)));
    }

    /** Returns the hypothesis from which a table is proposed on some rows. It gives no bound that counts. */
    public Hypothesis toPropose(Question original, EvaluatedLog training) {
        // A table is fitted to a ratio's linear form, of which nothing was declared.
        Question wanted = original.goal().outcome().per() == null
                ? original
                : original.about(new Goal(Goal.Outcome.REWARD, new Margin.Absolute(0), null, null, null));
        // One table must serve all steps, so it is fitted with a discount that looks about as far ahead as the horizon.
        Integer horizon = wanted.dynamics().horizon();
        Question asked = horizon == null
                ? wanted
                : wanted.withDiscount(Math.min(wanted.dynamics().discount(), 1 - 1.0 / horizon));
        return new Study(asked, policies, facts, CandidateOrigin.SEARCHED, log, uploaded, progress)
                .about(asked.goal(), training, policies, 1);
    }

    private List<Hypothesis> hypotheses(EvaluatedLog tested, Policies compared, double testShare) {
        return forEachGoal(goal -> about(goal, tested, compared, testShare));
    }

    private <T> List<T> forEachGoal(Function<Goal, T> work) {
        List<Goal> goals = question.goals();
        return IntStream.range(0, goals.size())
                .mapToObj(place -> {
                    progress.checkpoint();
                    return Goal.at(place, () -> work.apply(goals.get(place)));
                })
                .toList();
    }

    private Hypothesis about(Goal goal, EvaluatedLog tested, Policies compared, double testShare) {
        Question own = question.about(goal);
        GoalTables tabulated = GoalTables.of(own, compared, tested, facts);
        Ratio.Denominator denominator = GoalTables.denominator(own, compared, tested, facts, tabulated);
        Tabulated tables = tabulated.tables();
        int rivals = question.candidate().sawData() ? rivals(compared.candidate()) : 0;
        if (origin.isMadeFirst() || rivals > 0) {
            own = own.withCandidate(new CandidateSource.Given(origin == CandidateOrigin.WHOLE));
        }

        return new Hypothesis(
                own.withLogger(tables.logger()),
                tabulated.problem(),
                new Provenance(
                        facts.digest(),
                        facts.has(Trait.BASELINE_FROM_LOG),
                        facts.parameters().get("bins"),
                        facts.has(Trait.SINGLE_DECISIONS),
                        facts.findings(),
                        Stream.of(facts.warnings(), tables.warnings(), unusedFeatures(), unreadRows())
                                .flatMap(List::stream)
                                .toList(),
                        framing(tabulated, denominator != null, compared, rivals, testShare)),
                new Structure(
                        tables.features(),
                        tables.unseen(),
                        leavesAlone(goal, compared),
                        new Episodes(tabulated.ungrouped(), uploaded, tabulated.unknownRewards(), tabulated.arms()),
                        denominator));
    }

    /** Returns whether the conditions prove that the given candidate changes nothing in the goal's segment. */
    public boolean leavesAlone(Goal goal) {
        return leavesAlone(goal, policies);
    }

    /**
     * Returns whether the conditions prove that the candidate acts as the baseline does on the goal's segment. That is
     * claimed only for single decisions, since in a longer episode a later step could lie outside the segment.
     */
    private boolean leavesAlone(Goal goal, Policies compared) {
        String segment = goal.outcome().segment();
        PolicyDefinition candidate = compared.candidate();
        // A rollout whose strays are waived is judged as it ran, and its policies' files prove nothing of that.
        boolean asItRan = question.logger() instanceof Logger.Rollout
                && question.options().waived().contains(FindingCode.NOT_FOLLOWED);
        return segment != null
                && !asItRan
                && candidate != null
                && (question.dynamics().discount() == 0 || facts.has(Trait.SINGLE_DECISIONS))
                && new Agreement(compared.baseline(), candidate, vocabulary()).holdsWhere(Expression.parse(segment));
    }

    private Framing framing(GoalTables tabulated, boolean ratio, Policies compared, int rivals, double testShare) {
        Tabulated tables = tabulated.tables();
        boolean learned = origin == CandidateOrigin.LEARNED;
        // If the log may have chosen the candidate, no false claim can be named beforehand, so the goals share the
        // risk.
        boolean picked =
                origin == CandidateOrigin.WHOLE || (question.candidate().sawData() && rivals != 1);
        // A table that was fitted beside a baseline of rules lists just the states that the log does.
        boolean fromLog = origin.isMadeFirst()
                && !(policies.baseline() instanceof PolicyTable)
                && !facts.has(Trait.STATELESS)
                && tables.states() == Framing.States.FIXED;
        // No uncertainty set can be built on a ratio or on unknown rewards, so such states serve only as groups.
        PolicyDefinition candidate = compared.candidate();
        return new Framing(
                learned || ratio || !tabulated.unknownRewards().isEmpty()
                        ? Framing.States.GROUPS
                        : fromLog ? Framing.States.FROM_LOG : tables.states(),
                rivals,
                picked ? question.goals().size() : 1,
                testShare,
                learned || (candidate != null && !(candidate instanceof PolicyTable)),
                ReadingPremises.of(question, facts, compared, log.rows()),
                tables.scores());
    }

    /** Returns among how many candidates one action for everyone was picked: the log's arms. It is 0 for any other policy. */
    private int rivals(@Nullable PolicyDefinition candidate) {
        if (!(candidate instanceof Rules rules) || rules.soleAction().isEmpty()) {
            return 0;
        }
        Set<String> arms = new HashSet<>(log.log().space().actions().names());
        arms.add(rules.soleAction().orElseThrow());
        if (policies.baseline() instanceof Rules baseline) {
            baseline.soleAction().ifPresent(arms::remove);
        }
        return Math.max(1, arms.size());
    }

    private List<String> unusedFeatures() {
        return origin == CandidateOrigin.GIVEN
                        || origin == CandidateOrigin.LEARNED
                        || log.rows().extras().features().isEmpty()
                ? List.of()
                : List.of(
                        "The proposal does not read the features. Rules are learned only where the propensities are known, by the methods AUTO and LEARNED_RULES. For episodes on states, AUTO also needs a horizon.");
    }

    private List<String> unreadRows() {
        Log rows = log.log();
        return question.dynamics().discount() > 0
                        || question.dynamics().eachDecision()
                        || !rows.isOrdered()
                        || rows.episodes() == rows.rows()
                ? List.of()
                : List.of(Message.of(
                                "At a discount of 0, the claim is only about each episode's first decision: %s of the log's %s rows. To ask about every row's own reward, set %s. To add up an episode's rewards, set %s.",
                                Figures.count(rows.episodes()),
                                Figures.count(rows.rows()),
                                Field.EACH_DECISION.is(true),
                                Field.HORIZON)
                        .toString());
    }
}
