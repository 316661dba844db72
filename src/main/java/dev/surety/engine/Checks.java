package dev.surety.engine;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Problem;
import java.math.BigDecimal;
import java.util.List;

/**
 * The checks that a request allows, and how they share its risk.
 *
 * @param setRisk that of the uncertainty set, on which WORST_CASE and the loss bounds rest
 * @param testRisk that of the one held-out test
 */
record Checks(List<Check> heldOut, double setRisk, double testRisk) {
    /** When the check is AUTO and a held-out one can run, this share of the risk stays with WORST_CASE. */
    private static final BigDecimal KEPT_FOR_WORST_CASE = new BigDecimal("0.05");

    /** Throws a {@link Refusal} for whatever can be found wrong without solving. */
    static Checks of(Problem problem, Settings settings, Provenance provenance) {
        Admission.admit(problem, settings);
        List<Check> heldOut = HeldOutRoute.eligible(problem, settings, provenance);
        if (settings.check() != Check.AUTO || heldOut.isEmpty()) {
            return new Checks(heldOut, settings.risk(), settings.risk());
        }
        BigDecimal risk = BigDecimal.valueOf(settings.risk());
        BigDecimal kept = risk.multiply(KEPT_FOR_WORST_CASE);
        return new Checks(heldOut, kept.doubleValue(), risk.subtract(kept).doubleValue());
    }
}
