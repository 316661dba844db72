package dev.surety.engine;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TestKind;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The held-out tests that a request allows, and how its risk is shared. The set's and the tests' add up to the request's wherever
 * both could decide the verdict.
 *
 * @param setRisk that of the uncertainty set, on which WORST_CASE and the loss bounds rest
 * @param testRisk that of all that is held out
 * @param marginRisk the part of it for the baseline's return, of which a relative margin is a share
 * @param routeRisk the part of it with which true propensities are taken for wrong ones, so that another test runs
 * @param rivals how many candidates share the test's risk
 * @param orderRisk what the proofs take off for the choice of the order, which is the same for all rivals
 */
record RiskAllocation(
        List<TestKind> heldOut,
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

    /** Refuses a check that was asked for by name and cannot work. */
    static RiskAllocation of(Question question, Settings settings, Framing framing) {
        Check asked = settings.check();
        if (asked.isHeldOut()) {
            obstacle(question, settings, asked.kind()).ifPresent(why -> {
                throw new Refusal(
                        "check",
                        asked + " cannot be used: " + why + (framing.isOpen() ? "." : ". WORST_CASE always can."));
            });
        }
        List<TestKind> heldOut = asked.isHeldOut()
                ? List.of(asked.kind())
                : asked == Check.AUTO ? automatic(question, settings) : List.of();
        if (framing.isOpen() && heldOut.isEmpty()) {
            throw noCheck(question, settings, framing);
        }
        BigDecimal risk = BigDecimal.valueOf(settings.risk());
        BigDecimal kept = risk.multiply(KEPT_FOR_WORST_CASE);
        boolean shared = asked == Check.AUTO && !heldOut.isEmpty() && !framing.isOpen();
        double testRisk = shared ? risk.subtract(kept).doubleValue() : settings.risk();
        boolean routed = heldOut.size() > 1
                && heldOut.contains(TestKind.PAIRED)
                && question.problem().isOneStep();
        return new RiskAllocation(
                heldOut,
                (shared ? kept.doubleValue() : settings.risk()) / framing.sets(),
                testRisk,
                settings.marginSide().isPresent() ? MARGIN_SHARE * testRisk : 0,
                routed ? ROUTE_SHARE * testRisk : 0,
                Math.max(1, framing.rivals()),
                question.orderRisk());
    }

    private static Refusal noCheck(Question question, Settings settings, Framing framing) {
        boolean groups = framing.states() == Framing.States.GROUPS;
        String subject = groups
                ? "Policies that read features or scores, and episodes without states, can only be checked by reweighting the log"
                : "Without a table that lists the states, a policy can only be checked on rows that had no part in choosing it";
        if (question.states(Question.Statement.CANDIDATE_SAW_DATA)) {
            return new Refusal(
                    "candidateSawData",
                    subject
                            + ". If the candidate was chosen before anyone saw this log, set candidateSawData to false. Otherwise check it on a later log.");
        }
        return settings.check() == Check.AUTO
                ? new Refusal(
                        groups ? "datasetId" : "baselinePolicyId",
                        subject + ", but "
                                + obstacle(question, settings, groups ? TestKind.IMPORTANCE_SAMPLING : TestKind.REPLAY)
                                        .orElseThrow()
                                + ".")
                : new Refusal("check", subject + ", so WORST_CASE cannot be used. Use the check AUTO.");
    }

    private static List<TestKind> automatic(Question question, Settings settings) {
        List<TestKind> kinds = Arrays.stream(TestKind.values())
                .filter(kind -> !kind.isAsymptotic()
                        && obstacle(question, settings, kind).isEmpty())
                .toList();
        if (!kinds.contains(TestKind.IMPORTANCE_SAMPLING)) {
            return kinds;
        }
        TestKind weighted =
                kinds.contains(TestKind.PAIRED) && question.problem().isOneStep()
                        ? TestKind.PAIRED
                        : TestKind.IMPORTANCE_SAMPLING;
        // Single decisions lose little by being reweighted, and only that is proof against a season.
        if (question.ordering() == Ordering.BY_TIME
                && question.log().episodes() == question.log().rows()) {
            return List.of(weighted);
        }
        return kinds.stream()
                .filter(kind -> kind != TestKind.IMPORTANCE_SAMPLING || kind == weighted)
                .toList();
    }

    static Optional<String> obstacle(Question question, Settings settings, TestKind kind) {
        return settings.method() == Method.AUGMENTED_ROBUST
                ? Optional.of("it cannot run a policy with a shadow state")
                : kind.obstacle(question);
    }

    /** What is left for the bound on the improvement. */
    double gainRisk() {
        return (testRisk - marginRisk - routeRisk) / rivals + orderRisk * (1 - 1.0 / rivals);
    }

    /** For the choice of a test, which each rival makes afresh. */
    double routeRiskOfOne() {
        return routeRisk / rivals;
    }
}
