package dev.surety.engine;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.proof.Ordering;
import dev.surety.engine.proof.Question;
import dev.surety.engine.proof.TestKind;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The held-out tests that a request allows, and how its risk is shared. One of them runs, so the two risks add up to the request's
 * wherever both could decide the verdict.
 *
 * @param setRisk that of the uncertainty set, on which WORST_CASE and the loss bounds rest
 * @param testRisk that of the held-out test
 */
record RiskAllocation(List<TestKind> heldOut, double setRisk, double testRisk) {

    /** When the check is AUTO and a held-out one can run, this share of the risk stays with WORST_CASE. */
    private static final BigDecimal KEPT_FOR_WORST_CASE = new BigDecimal("0.05");

    static RiskAllocation of(Question question, Settings settings) {
        RiskAllocation all = of(settings, kind -> kind.obstacle(question));
        Log log = question.problem().log();
        // Single decisions lose little by being reweighted, and only that is proof against a season.
        boolean reweigh = question.ordering() == Ordering.BY_TIME
                && all.heldOut.contains(TestKind.IMPORTANCE_SAMPLING)
                && log != null
                && log.episodes() == log.rows();
        return reweigh ? new RiskAllocation(List.of(TestKind.IMPORTANCE_SAMPLING), all.setRisk, all.testRisk) : all;
    }

    /** Refuses a check that was asked for by name and cannot work. */
    private static RiskAllocation of(Settings settings, Function<TestKind, Optional<String>> obstacles) {
        Check asked = settings.check();
        if (asked.isHeldOut()) {
            obstacle(settings, asked.kind(), obstacles).ifPresent(why -> {
                throw new Refusal("check", asked + " cannot be used: " + why + ". WORST_CASE always can.");
            });
            return new RiskAllocation(List.of(asked.kind()), settings.risk(), settings.risk());
        }
        List<TestKind> heldOut = Arrays.stream(TestKind.values())
                .filter(kind -> asked == Check.AUTO
                        && !kind.isAsymptotic()
                        && obstacle(settings, kind, obstacles).isEmpty())
                .toList();
        if (heldOut.isEmpty()) {
            return new RiskAllocation(heldOut, settings.risk(), settings.risk());
        }
        BigDecimal risk = BigDecimal.valueOf(settings.risk());
        BigDecimal kept = risk.multiply(KEPT_FOR_WORST_CASE);
        return new RiskAllocation(
                heldOut, kept.doubleValue(), risk.subtract(kept).doubleValue());
    }

    static Optional<String> obstacle(Settings settings, TestKind kind, Function<TestKind, Optional<String>> obstacles) {
        return settings.method() == Method.AUGMENTED_ROBUST
                ? Optional.of("it cannot run a policy with a shadow state")
                : obstacles.apply(kind);
    }
}
