package dev.surety.engine.advice;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says in one sentence why the verdict is what it is.
 *
 * @param subject what is compared, as in "return over 12 steps", where the problem does not show it
 */
public record Reasons(
        Problem problem,
        double confidence,
        double margin,
        @Nullable String subject) {
    /** This reason is given when a search ends with the baseline. */
    public static final String NOTHING_FOUND =
            "Keep the baseline: no change to it could be proved better with this data";

    private static final double NEGLIGIBLE = 1e-6;
    private static final double NEGLIGIBLE_BESIDE_BOUND = 1e-4;

    public Reasons(Problem problem, double confidence, double margin) {
        this(problem, confidence, margin, null);
    }

    /**
     * Ends a reason with its remedies, if it has any.
     *
     * @param remedies what would make the guarantee a finite-sample one
     */
    public static String sentence(String cause, List<String> remedies) {
        return cause
                + (remedies.isEmpty()
                        ? "."
                        : "; for a finite-sample guarantee, " + String.join(" and ", remedies) + ".");
    }

    public String accepted(double bound) {
        String basis = problem.log() == null
                ? "If the model is within its declared error"
                : "With " + Figures.full(100 * confidence) + "% confidence";
        if (bound > 0) {
            return basis + ", the new policy's " + outcome() + " exceeds the baseline's by at least "
                    + Figures.atLeast(bound);
        }
        return basis
                + ", the new policy's %s trails the baseline's by at most %s, which is within the margin of %s"
                        .formatted(outcome(), shortfall(bound), Figures.brief(-margin));
    }

    public String rejected(Check check, Candidate candidate, Bounds bounds, double gain) {
        return rejected(check, candidate, bounds, gain, false);
    }

    /**
     * Returns the reason for a REJECT.
     *
     * @param flattered whether the estimate comes from rows that may have chosen the candidate
     */
    public String rejected(Check check, Candidate candidate, Bounds bounds, double gain, boolean flattered) {
        String source = problem.log() == null ? "the model's error" : "the data";
        double bound = bounds.improvement();
        if (margin == Double.POSITIVE_INFINITY) {
            return "Keep the baseline: a relative margin is a share of the baseline's return, which " + source
                    + " does not show to be positive (give margin instead)";
        }
        if (check.isHeldOut()
                && bounds.candidate() <= problem.returnRange().min()
                && bound <= -problem.returnRange().width()) {
            return "Keep the baseline: the log shows some of the policies' actions too seldom for this check to give a bound";
        }
        if (candidate.isSameAs(problem.baseline())) {
            return problem.candidate() != null
                    ? "Keep the baseline: the candidate is the same policy"
                    : "Keep the baseline: no change to it could be proved better "
                            + (problem.log() == null ? "within the model's error" : "with this data");
        }
        // A solver leaves a gain of a billionth where there is none.
        boolean negligible = Math.abs(gain) < NEGLIGIBLE * problem.returnRange().width()
                && Math.abs(gain) < NEGLIGIBLE_BESIDE_BOUND * Math.abs(bound);
        String looks = negligible
                ? "looks no better"
                : gain > 0
                        ? "looks better by " + Figures.brief(gain) + (flattered ? " on data that it may have seen" : "")
                        : gain < 0 ? "looks worse by " + Figures.brief(-gain) : "looks no better";
        String doubt = bound < 0
                ? "cannot rule out that it is worse by " + shortfall(bound)
                : "proves a gain of only %s, which does not exceed the margin of %s"
                        .formatted(Figures.atLeast(bound), Figures.brief(margin));
        return "Keep the baseline: the new policy %s, %s the check %s"
                .formatted(looks, gain > 0 && !negligible ? "but" : "and", doubt);
    }

    /** Returns the name of the outcome for a sentence. Nothing is summed or discounted in a log of single decisions. */
    private String outcome() {
        if (subject != null) {
            return subject;
        }
        Log log = problem.log();
        return log == null || !log.isOneStep() ? "return" : "average reward per decision";
    }

    private static String shortfall(double bound) {
        return Figures.atLeast(bound).replaceFirst("^-", "");
    }

    /** Returns the reason for a REJECT whose bound would have passed but for a finding. */
    public static String stopped(PremiseFinding finding) {
        return "Keep the baseline: the log contradicts an assumption of the check (%s). %s"
                .formatted(finding.code(), finding.asWarning());
    }
}
