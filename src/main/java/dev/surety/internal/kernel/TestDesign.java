package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Partition;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.Question.Statement;
import dev.surety.engine.proof.TestKind;
import dev.surety.internal.check.Proof;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a hypothesis's test that is settled before any search: the order of its rows, the checks that may
 * decide it, and their shares of the risk. It follows from the hypothesis alone, so verification derives the same.
 * It is no record, because a public constructor would let a caller choose its own order and shares.
 */
public final class TestDesign {
    private final Hypothesis hypothesis;
    private final EvidenceVersion version;
    private final Question order;
    private final RiskAllocation risk;
    private final @Nullable PremiseFinding againstMarkov;

    private TestDesign(Hypothesis hypothesis, EvidenceVersion version, Question order) {
        this.hypothesis = hypothesis;
        this.version = version;
        this.order = order;
        this.againstMarkov = version.isAtLeast(EvidenceVersion.STRICT)
                ? HiddenContext.of(hypothesis).orElse(null)
                : null;
        this.risk = RiskAllocation.of(
                hypothesis,
                order,
                version,
                againstMarkov != null
                        && !hypothesis
                                .question()
                                .unwaived(List.of(againstMarkov))
                                .isEmpty());
    }

    /**
     * Admits a hypothesis under the current evidence version.
     *
     * @throws Refusal for whatever can be found wrong without solving
     */
    public static TestDesign of(Hypothesis hypothesis) {
        return of(hypothesis, EvidenceVersion.CURRENT);
    }

    public static TestDesign of(Hypothesis asked, EvidenceVersion version) {
        Admission.admit(asked);
        if (isNew(asked) && !version.isAtLeast(EvidenceVersion.STRICT)) {
            throw new Refusal(
                    Field.CHECK,
                    "This question needs a later version than %s.",
                    version.format().strip());
        }
        Optional<Question> counted =
                version.isAtLeast(EvidenceVersion.STRICT) ? TestOrders.ofCounts(asked) : Optional.empty();
        Hypothesis hypothesis = counted.isPresent()
                ? asked.onGroups()
                : version.isAtLeast(EvidenceVersion.STRICT) ? asked : withSuccessorsMerged(asked);
        if (version == EvidenceVersion.UNPLANNED && hypothesis.framing().isOpen()) {
            throw new Refusal(Field.CHECK, "Evidence without a plan needs a table that lists the states.");
        }
        Question order = counted.orElseGet(() -> TestOrders.of(hypothesis, version));
        if (hypothesis.structure().denominator() != null && order.ordering() != Ordering.SHUFFLED) {
            throw new Refusal(
                    Field.PER,
                    "A ratio needs a logger that is the same throughout, and this one changes over time. Use one steady period.");
        }
        return new TestDesign(hypothesis, version, order);
    }

    public Hypothesis hypothesis() {
        return hypothesis;
    }

    public EvidenceVersion version() {
        return version;
    }

    /**
     * Returns the hypothesis as the held-out proofs take it: counts are written out unless they are too large, the logger's table gives the
     * propensities, and the rows have their order.
     */
    public Question order() {
        return order;
    }

    public RiskAllocation risk() {
        return risk;
    }

    /**
     * Returns the risk of one bound on the baseline's return. That bound takes its floor from the candidate's plan, so each
     * rival has a bound of its own. The first two versions gave each of them the whole share.
     */
    double marginRiskOfOne() {
        return risk.marginRisk() / (version.isAtLeast(EvidenceVersion.STRICT) ? risk.rivals() : 1);
    }

    /** Returns what the log's structure shows against a check's premises, if anything. */
    public Optional<PremiseFinding> objectionTo(Check check) {
        return Optional.ofNullable(againstMarkov).filter(finding -> check.assumesMarkov());
    }

    /** Returns whether the gain is exactly 0, since the candidate acts as the baseline does on the goal's segment. */
    public boolean leavesAlone() {
        return version.isAtLeast(EvidenceVersion.STRICT)
                && hypothesis.structure().leftAlone();
    }

    /**
     * Returns the oldest version under which a proof gives what it gives here. Signing it as that one keeps the
     * verifiers and admission rules of that release working.
     */
    public EvidenceVersion evidenceFor(Proof proof) {
        boolean stepwiseSetsTheSplit = risk.heldOut().contains(TestKind.STEPWISE)
                && !risk.heldOut().contains(TestKind.REPLAY)
                && hypothesis.problem().candidate() != null;
        boolean flowSetsTheSplit =
                risk.heldOut().contains(TestKind.FLOW) && !risk.heldOut().contains(TestKind.REPLAY);
        boolean differs = againstMarkov != null
                || isNew(hypothesis)
                || staysCounted()
                || readsCovariates(proof.check())
                || proof.check() == Check.STEPWISE
                || stepwiseSetsTheSplit
                || leavesAlone()
                || marginRiskOfOne() != risk.marginRisk()
                || RiskAllocation.setShares(hypothesis, version)
                        != hypothesis.framing().sets()
                || hasUnlistedSuccessors(hypothesis)
                || hypothesis.framing().scores() != null
                || proof.plan().cells() != null
                || (order.states(Statement.STATES_FROM_TRAINING)
                        && (proof.check().assumesMarkov() || flowSetsTheSplit))
                || (order.states(Statement.PLANS_ON_A_SAMPLE) && order.isSortedByTime())
                || (order.states(Statement.ROWS_FOLLOW_OUTCOMES)
                        && Partition.needsCutAtRow(order.log(), order.isSortedByTime()));
        return differs || !version.isAtLeast(EvidenceVersion.STRICT) ? version : EvidenceVersion.PLANNED;
    }

    /** Returns whether the hypothesis is one that the first two versions could not state. */
    static boolean isNew(Hypothesis hypothesis) {
        return hypothesis.question().dynamics().horizon() != null
                || hypothesis.question().dynamics().eachDecision()
                || hypothesis.question().options().check() == Check.STEPWISE
                || !hypothesis.structure().unknownRewards().isEmpty()
                || hypothesis.structure().arms() != null
                || hypothesis.question().family().isComparison()
                || hypothesis.structure().denominator() != null;
    }

    /** Returns whether a check's guesses read the features of single decisions. */
    public boolean readsCovariates(Check check) {
        return version.isAtLeast(EvidenceVersion.STRICT) && check == Check.PAIRED && hypothesis.hasCovariates();
    }

    /** Returns whether the test leaves a planner nothing to choose. */
    public boolean hasNoPlan() {
        return hypothesis.framing().scores() != null
                || hypothesis.question().dynamics().eachDecision()
                || hypothesis.structure().denominator() != null
                || staysCounted();
    }

    /** Returns whether PAIRED tests counts without writing them out. */
    public boolean staysCounted() {
        return order.states(Statement.STAYS_COUNTED);
    }

    /** Returns whether a rule meets a table, and some row leads to a state that the table does not list. */
    public static boolean hasUnlistedSuccessors(Hypothesis hypothesis) {
        Problem problem = hypothesis.problem();
        return hypothesis.structure().unseen() != null
                && Arrays.stream(requireNonNull(problem.log()).next()).anyMatch(next -> next == problem.other());
    }

    /**
     * Returns the hypothesis with all unlisted successors merged into one state, as the first two evidence versions had
     * it. That is unsound under a tight range of returns, so later versions do not merge them.
     */
    static Hypothesis withSuccessorsMerged(Hypothesis hypothesis) {
        if (!hasUnlistedSuccessors(hypothesis)) {
            return hypothesis;
        }
        Problem problem = hypothesis.problem();
        Log log = requireNonNull(problem.log());
        int unseen = problem.space()
                .states()
                .numberOf(requireNonNull(hypothesis.structure().unseen()));
        int[] next = Arrays.stream(log.next())
                .map(x -> x == problem.other() ? unseen : x)
                .toArray();
        return hypothesis.withLog(new Log(
                log.space(), log.pair(), next, log.reward(), log.starts(), log.time(), log.propensity(), log.count()));
    }

    /** Returns why a check cannot be used here, as a clause, if it cannot. */
    public Optional<Message> obstacle(Check check) {
        return RiskAllocation.obstacle(hypothesis, order, version.check(check));
    }

    /** Returns the check of a test that {@link #hasNoPlan}, which leaves no choice of check either. */
    public Check unplannedCheck() {
        return order.problem().isOneStep() && risk.heldOut().contains(TestKind.PAIRED)
                ? Check.PAIRED
                : Check.IMPORTANCE_SAMPLING;
    }
}
