package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Assumption;
import dev.surety.engine.Provenance;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Arms;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Premise;
import dev.surety.internal.question.Question;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Lists what a bound rests on beyond its check's own premises, and joins the lists of guardrails and of a trial's batches. */
public final class Premises {
    /** A guardrail has no loss bound, and neither has a batch of a trial. */
    private static final Set<Premise> OF_THE_LOSS_BOUND =
            EnumSet.of(Premise.LOSS_BOUND_MARKOV, Premise.LOSS_BOUND_RANGE, Premise.LOSS_BOUND_ACTIONS);

    /** A caller of the engine may add premises with codes of its own. They stand among those of how the log was read. */
    private static final Comparator<Assumption> ORDER =
            Comparator.comparing(each -> Premise.of(each.code()).orElse(Premise.SCORES_FROM_ARTIFACT));

    private final Hypothesis hypothesis;
    private final Problem problem;
    private final List<Assumption> all = new ArrayList<>();

    private Premises(Hypothesis hypothesis) {
        this.hypothesis = hypothesis;
        this.problem = hypothesis.problem();
    }

    /**
     * Returns all the premises of one bound, sorted: the check's own, and those of the data, the declarations and the
     * uncertainty set.
     *
     * @param shadowed whether the candidate runs beside a shadow model
     */
    static List<Assumption> of(Hypothesis hypothesis, List<Assumption> ofCheck, boolean shadowed) {
        Premises premises = new Premises(hypothesis);
        premises.all.addAll(ofCheck);
        premises.all.addAll(hypothesis.framing().premises());
        premises.addIf(shadowed, Premise.SHADOW_MODEL);
        premises.data();
        premises.declarations();
        premises.uncertaintySet();
        return premises.all.stream().sorted(ORDER).toList();
    }

    static List<Assumption> waiving(Question question, List<PremiseFinding> findings) {
        return findings.stream()
                .filter(finding -> question.options().waived().contains(finding.code()))
                .map(Premise::waiving)
                .toList();
    }

    /** Returns the premises of the reward's bound, and then whatever each guardrail's rests on beyond them. */
    static List<Assumption> joined(List<Bound> bounds) {
        List<Assumption> shared = bounds.get(0).premises();
        return Stream.concat(
                        shared.stream(),
                        bounds.stream().skip(1).flatMap(each -> beyond(shared, each.premises(), each.goal()).stream()))
                .toList();
    }

    static List<Assumption> beyond(List<Assumption> shared, List<Assumption> own, Goal guardrail) {
        Goal.Outcome outcome = guardrail.outcome();
        String opening =
                "For the guardrail on " + outcome.describe() + (outcome.lowerIsBetter() ? ", negated: " : ": ");
        return own.stream()
                .filter(premise -> !shared.contains(premise) && !Premise.isAny(premise, OF_THE_LOSS_BOUND))
                .map(premise -> new Assumption(
                        premise.code(),
                        opening + premise.text(),
                        Premise.isAny(premise, Set.of(Premise.REWARD_RANGE_FROM_DATA))
                                ? "declare each guardrail's range"
                                : premise.remedy(),
                        premise.allows()))
                .toList();
    }

    /** Returns a single test's premises as one batch of a running trial has them, which needs no fixed order or period. */
    static List<Assumption> ofBatch(List<Assumption> ofTest) {
        return ofTest.stream()
                .filter(premise -> !Premise.isAny(premise, OF_THE_LOSS_BOUND)
                        && !Premise.isAny(premise, Set.of(Premise.EPISODES_ALIKE, Premise.TESTED_PERIOD)))
                .map(premise -> Premise.isAny(premise, Set.of(Premise.LOGGER_TABLE))
                        ? Premise.LOGGER_TABLE.statedAs(premise.text() + " It may change between batches.")
                        : premise)
                .toList();
    }

    /**
     * Returns the premises of a trial's tests as its certificate states them. The guarantee stays the same.
     *
     * @param allLater whether every row is dated after the trial began
     */
    public static List<Assumption> ofTrial(List<Assumption> ofTests, boolean allLater) {
        Set<Premise> replaced = Set.of(Premise.FIXED_SIZE, Premise.CANDIDATE_UNSEEN);
        return Stream.concat(
                        ofTests.stream().filter(premise -> !Premise.isAny(premise, replaced)),
                        Stream.of(
                                Premise.TRIAL_BATCHES.stated(),
                                allLater
                                        ? Premise.ROWS_AFTER_START.stated()
                                        : Premise.CANDIDATE_UNSEEN.statedAs(
                                                "The candidate was neither trained nor picked with these batches. Their dates do not show that, so it rests on the caller's word.")))
                .toList();
    }

    private void data() {
        Provenance provenance = hypothesis.provenance();
        Log log = problem.log();
        all.add(Premise.STATIONARY.stated());
        if (log != null) {
            all.add(Premise.COMPLETE_LOG.stated());
            all.add(Premise.ALL_ACTIONS_LOGGED.stated());
            all.add(Premise.STATE_BEFORE_ACTION.stated());
            all.add(
                    hypothesis.framing().isOpen()
                            ? Premise.LOSS_BOUND_RANGE.stated()
                            : Premise.LOSS_BOUND_ACTIONS.stated(
                                    problem.declared().availableActions().isEmpty()
                                            ? Message.of("a state offers")
                                            : Message.of(
                                                    "the states in %s offer only the actions declared there, and any other",
                                                    Field.AVAILABLE_ACTIONS),
                                    Figures.count(problem.space().actions().size())));
            addIf(!hypothesis.framing().actsEverywhere(), Premise.UNLISTED_STATES);
            addIf(!log.isOrdered(), Premise.EXACT_COUNTS);
            addIf(log.isOneStep() && !isOneStepByRequest(), Premise.ONE_STEP_EPISODES);
        } else {
            all.add(
                    switch (problem.declared().rewardsOf(requireNonNull(problem.model()))) {
                        case PAIRS -> Premise.REWARDS_ON_PAIRS.stated();
                        case TRANSITIONS -> Premise.REWARDS_ON_TRANSITIONS.stated();
                    });
        }
        addIf(provenance.singleDecisions(), Premise.SINGLE_DECISIONS);
        addIf(provenance.baselineFromLog(), Premise.BASELINE_FROM_LOG);
        if (provenance.binning() != null) {
            all.add(Premise.BINNED_STATES.stated(provenance.binning()));
        }
    }

    /** Returns whether the question itself leaves out what follows a decision, which a premise of its own then says. */
    private boolean isOneStepByRequest() {
        Question.Dynamics dynamics = hypothesis.question().dynamics();
        Arms arms = hypothesis.structure().arms();
        return dynamics.eachDecision()
                || Objects.equals(dynamics.horizon(), 1)
                || (arms != null && !requireNonNull(arms.episodes().log()).isOneStep());
    }

    private void declarations() {
        Declarations declared = problem.declared();
        all.add((declared.rewardRange() != null ? Premise.REWARD_RANGE : Premise.REWARD_RANGE_FROM_DATA)
                .stated(hypothesis.rewardRange()));
        if (declared.returnRange() != null) {
            all.add(Premise.RETURN_RANGE.stated(problem.returnRange()));
        }
        Premise starts = problem.log() != null ? Premise.INITIAL_FROM_LOG : Premise.INITIAL_UNIFORM;
        addIf(
                !hypothesis.question().dynamics().eachDecision(),
                declared.initialDistribution() != null ? Premise.INITIAL_DISTRIBUTION : starts);
        Double baselineReturn = hypothesis.goal().baselineReturn();
        if (baselineReturn != null) {
            all.add(Premise.BASELINE_RETURN.stated(Figures.full(baselineReturn)));
        }
    }

    private void uncertaintySet() {
        Uncertainty uncertainty = hypothesis.question().options().uncertainty();
        addIf(uncertainty.support() == Support.LISTED, Premise.LISTED_SUPPORT);
        if (problem.log() == null) {
            Assumption error = Premise.DECLARED_ERROR.stated();
            all.add(new Assumption(error.code(), error.text(), "certify from a log", error.allows()));
        } else {
            addIf(uncertainty.error() != null, Premise.DECLARED_ERROR);
            addIf(uncertainty.set() == SetKind.WEISSMAN, Premise.FIXED_SAMPLE_SIZES);
            addIf(uncertainty.rewards() == RewardKind.FIXED_PER_PAIR, Premise.FIXED_REWARDS);
        }
    }

    private void addIf(boolean needed, Premise premise) {
        if (needed) {
            all.add(premise.stated());
        }
    }
}
