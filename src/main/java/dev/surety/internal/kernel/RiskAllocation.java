package dev.surety.internal.kernel;

import dev.surety.engine.Framing;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TestKind;
import dev.surety.internal.check.GainCheck;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Says which checks may decide a hypothesis, and how its risk δ = 1 - confidence is shared among them.
 *
 * <p>Where both WORST_CASE and a held-out check could decide, the uncertainty set gets 5% of δ and the held-out test
 * 95%, so that the better of the two bounds holds at δ. A relative margin takes a tenth of the test's risk. See "AUTO"
 * and "Margins" in docs/methods.md.
 *
 * @param heldOut the held-out checks that may run
 * @param worstCase whether WORST_CASE may decide
 * @param setRisk the risk of the uncertainty set, on which WORST_CASE and the loss bounds rest
 * @param testRisk the risk of all that is held out
 * @param marginRisk the part of it for the baseline's return, of which a relative margin is a share
 * @param routeRisk the part of it with which true propensities are taken for wrong ones, so that another check runs
 * @param rivals how many candidates share the test's risk
 * @param orderRisk what the proofs take off for the choice of the order, which is the same for all rivals
 */
public record RiskAllocation(
        List<TestKind> heldOut,
        boolean worstCase,
        double setRisk,
        double testRisk,
        double marginRisk,
        double routeRisk,
        int rivals,
        double orderRisk) {

    /** When the check is AUTO and a held-out one can run, this share of the risk stays with WORST_CASE. */
    private static final BigDecimal KEPT_FOR_WORST_CASE = new BigDecimal("0.05");

    private static final double MARGIN_SHARE = 0.1;
    private static final double ROUTE_SHARE = 0.005;

    /**
     * Chooses the checks and shares the risk among them. It refuses a check that was asked for by name and cannot work,
     * and a hypothesis that no check can decide.
     *
     * @param againstMarkov whether the log contradicts the Markov checks. AUTO then gives them no risk, unless no other
     *     check can run: one of them then gives the REJECT that says why
     */
    static RiskAllocation of(Hypothesis hypothesis, Question order, EvidenceVersion version, boolean againstMarkov) {
        Check asked = hypothesis.question().options().check();
        Framing framing = hypothesis.framing();
        if (asked.isHeldOut()) {
            obstacle(hypothesis, order, version.check(asked)).ifPresent(why -> {
                throw new Refusal(
                        Field.CHECK,
                        "%s cannot be used: %s.%s",
                        asked,
                        why,
                        framing.isOpen() ? "" : " WORST_CASE always can.");
            });
        }
        List<TestKind> heldOut = asked.isHeldOut()
                ? List.of(asked.kind())
                : asked == Check.AUTO ? automatic(hypothesis, order, version) : List.of();
        boolean weightsOnly =
                againstMarkov && asked == Check.AUTO && !heldOut.stream().allMatch(TestKind::assumesMarkov);
        if (weightsOnly) {
            heldOut = heldOut.stream().filter(kind -> !kind.assumesMarkov()).toList();
        }
        boolean worstCase = !weightsOnly
                && (asked == Check.AUTO || asked == Check.WORST_CASE)
                && version.check(Check.WORST_CASE).obstacle(order).isEmpty();
        if (!worstCase && heldOut.isEmpty()) {
            throw noCheck(hypothesis, order, version);
        }
        double whole = hypothesis.question().risk();
        BigDecimal kept = BigDecimal.valueOf(whole).multiply(KEPT_FOR_WORST_CASE);
        boolean shared = worstCase && !heldOut.isEmpty();
        double testRisk = shared ? BigDecimal.valueOf(whole).subtract(kept).doubleValue() : whole;
        boolean routed = heldOut.size() > 1
                && heldOut.contains(TestKind.PAIRED)
                && order.problem().isOneStep();
        return new RiskAllocation(
                heldOut,
                worstCase,
                (shared ? kept.doubleValue() : whole) / setShares(hypothesis, version),
                testRisk,
                hypothesis.goal().marginSide().isPresent() ? MARGIN_SHARE * testRisk : 0,
                routed ? ROUTE_SHARE * testRisk : 0,
                Math.max(1, framing.rivals()),
                order.orderRisk());
    }

    /**
     * Returns into how many parts the uncertainty set's risk is divided. A segment or a ratio may have other checks than the
     * reward has. Rivals that fail on different goals could then add up to more than the risk, unless each one's set keeps
     * within that rival's share. The first two versions did not see to that.
     */
    static int setShares(Hypothesis hypothesis, EvidenceVersion version) {
        Framing framing = hypothesis.framing();
        boolean unlike = framing.sets() > 1
                && hypothesis.question().goals().stream()
                        .anyMatch(goal -> goal.outcome().segment() != null
                                || goal.outcome().per() != null);
        return unlike && version.isAtLeast(EvidenceVersion.STRICT)
                ? Math.max(framing.sets(), framing.rivals())
                : framing.sets();
    }

    /** Returns what is left for a held-out bound on the gain. */
    public double gainRisk() {
        return (testRisk - marginRisk - routeRisk) / rivals + orderRisk * (1 - 1.0 / rivals);
    }

    /** Returns the risk for the choice of a check, which each rival makes afresh. */
    public double routeRiskOfOne() {
        return routeRisk / rivals;
    }

    static Optional<Message> obstacle(Hypothesis hypothesis, Question order, GainCheck check) {
        return check.name().isHeldOut() && hypothesis.question().candidate().method() == Method.AUGMENTED_ROBUST
                ? Optional.of(Message.of("it cannot run a policy with a shadow state"))
                : check.obstacle(order);
    }

    private static List<TestKind> automatic(Hypothesis hypothesis, Question order, EvidenceVersion version) {
        List<TestKind> kinds = version.automatic().stream()
                .filter(check -> obstacle(hypothesis, order, check).isEmpty())
                .map(check -> check.name().kind())
                .collect(Collectors.toCollection(ArrayList::new));
        if (!kinds.contains(TestKind.IMPORTANCE_SAMPLING)) {
            return List.copyOf(kinds);
        }
        if (order.problem().isOneStep() || (order.isSortedByTime() && !order.states(Question.Statement.HAS_HORIZON))) {
            kinds.remove(TestKind.STEPWISE);
        } else if (kinds.contains(TestKind.STEPWISE) && order.states(Question.Statement.HAS_HORIZON)) {
            // The other checks with weights would have the same range, and weigh every reward by the whole episode.
            kinds.removeAll(List.of(TestKind.PAIRED, TestKind.IMPORTANCE_SAMPLING));
            return List.copyOf(kinds);
        }
        boolean paired = kinds.contains(TestKind.PAIRED) && order.problem().isOneStep();
        // Single decisions lose little by being reweighted, and only that is proof against a season.
        if (order.ordering() == Ordering.BY_TIME
                && order.log().episodes() == order.log().rows()) {
            return List.of(paired ? TestKind.PAIRED : TestKind.IMPORTANCE_SAMPLING);
        }
        if (paired) {
            kinds.remove(TestKind.IMPORTANCE_SAMPLING);
        }
        return List.copyOf(kinds);
    }

    private static Refusal noCheck(Hypothesis hypothesis, Question order, EvidenceVersion version) {
        boolean groups = hypothesis.framing().states() == Framing.States.GROUPS;
        String subject = groups
                ? "Policies that read features or scores, and episodes without states, can only be checked by reweighting the log"
                : "Rules can only be checked on rows that had no part in choosing them";
        if (order.states(Question.Statement.REWARDS_UNKNOWN)) {
            Check able = order.states(Question.Statement.EACH_DECISION) ? Check.PAIRED : Check.STEPWISE;
            return new Refusal(
                    Field.DATASET,
                    "Some last decisions have no reward. Only %s can value those at their worst, %s. If they paid nothing, say so, as with %s.",
                    able,
                    obstacle(hypothesis, order, version.check(able))
                            .map(why -> Message.of("and it cannot be used: %s", why))
                            .orElse(Message.of("so use the check AUTO")),
                    Message.parameter("compute", "r:coalesce(lead(reward), 0)"));
        } else if (hypothesis.question().candidate().sawData()) {
            return new Refusal(
                    Field.CANDIDATE_SAW_DATA,
                    "%s. If the candidate was chosen before anyone saw this log, set %s. Otherwise check it on a later log.",
                    subject,
                    Field.CANDIDATE_SAW_DATA.is(false));
        } else if (hypothesis.question().options().check() == Check.WORST_CASE) {
            return new Refusal(Field.CHECK, "%s, so WORST_CASE cannot be used. Use the check AUTO.", subject);
        }
        return new Refusal(
                groups ? Field.DATASET : Field.BASELINE,
                "%s, but %s.%s",
                subject,
                obstacle(
                                hypothesis,
                                order,
                                version.check(
                                        order.states(Question.Statement.EACH_DECISION)
                                                ? Check.PAIRED
                                                : groups ? Check.IMPORTANCE_SAMPLING : Check.REPLAY))
                        .orElseThrow(),
                groups && order.log().propensity() == null
                        ? Message.of(
                                " If only the baseline ran, the way out is a rollout of the new policy, and with %s the answer gives its size.",
                                Field.LOGGED_BY_BASELINE.is(true))
                        : "");
    }
}
