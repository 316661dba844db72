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
 */
record RiskAllocation(List<TestKind> heldOut, double setRisk, double testRisk, double marginRisk, double routeRisk) {

    /** When the check is AUTO and a held-out one can run, this share of the risk stays with WORST_CASE. */
    private static final BigDecimal KEPT_FOR_WORST_CASE = new BigDecimal("0.05");

    private static final double MARGIN_SHARE = 0.1;
    private static final double ROUTE_SHARE = 0.005;

    /** Refuses a check that was asked for by name and cannot work. */
    static RiskAllocation of(Question question, Settings settings) {
        Check asked = settings.check();
        if (asked.isHeldOut()) {
            obstacle(question, settings, asked.kind()).ifPresent(why -> {
                throw new Refusal("check", asked + " cannot be used: " + why + ". WORST_CASE always can.");
            });
        }
        List<TestKind> heldOut = asked.isHeldOut()
                ? List.of(asked.kind())
                : asked == Check.AUTO ? automatic(question, settings) : List.of();
        BigDecimal risk = BigDecimal.valueOf(settings.risk());
        BigDecimal kept = risk.multiply(KEPT_FOR_WORST_CASE);
        boolean shared = asked == Check.AUTO && !heldOut.isEmpty();
        double testRisk = shared ? risk.subtract(kept).doubleValue() : settings.risk();
        boolean routed = heldOut.size() > 1
                && heldOut.contains(TestKind.PAIRED)
                && question.problem().isOneStep();
        return new RiskAllocation(
                heldOut,
                shared ? kept.doubleValue() : settings.risk(),
                testRisk,
                settings.marginSide().isPresent() ? MARGIN_SHARE * testRisk : 0,
                routed ? ROUTE_SHARE * testRisk : 0);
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
        return testRisk - marginRisk - routeRisk;
    }
}
