package dev.surety.engine;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Problem;
import java.util.List;
import java.util.Objects;

/** Says in one sentence why the verdict is what it is. */
final class Reasons {

    private Reasons() {}

    static String of(
            Verdict verdict,
            Problem problem,
            Settings settings,
            Attempt attempt,
            double gain,
            List<Assumption> assumptions) {
        String finding = verdict == Verdict.ACCEPT
                ? accepted(problem, settings, attempt.bounds().improvement())
                : rejected(problem, settings, attempt, gain);
        List<String> remedies = assumptions.stream()
                .map(Assumption::remedy)
                .filter(Objects::nonNull)
                .toList();
        return finding
                + (remedies.isEmpty()
                        ? "."
                        : "; for a finite-sample guarantee, " + String.join(" and ", remedies) + ".");
    }

    private static String accepted(Problem problem, Settings settings, double bound) {
        String basis = problem.log() == null
                ? "If the model is within its declared error"
                : "With " + Figures.full(100 * settings.confidence()) + "% confidence";
        if (bound > 0) {
            return basis + ", the new policy's return exceeds the baseline's by at least " + Figures.atLeast(bound);
        }
        return basis
                + ", the new policy's return trails the baseline's by at most %s, which is within the margin of %s"
                        .formatted(shortfall(bound), Figures.brief(-settings.margin()));
    }

    private static String rejected(Problem problem, Settings settings, Attempt attempt, double gain) {
        String source = problem.log() == null ? "the model's error" : "the data";
        if (attempt.check().isHeldOut()
                && attempt.bounds().candidate() <= problem.returnRange().min()
                && attempt.bounds().improvement() <= -problem.returnRange().width()) {
            return "Keep the baseline: the policies lean on actions with too few visits for this check to give a bound";
        }
        if (attempt.candidate().isSameAs(problem.baseline())) {
            return attempt.method() == null
                    ? "Keep the baseline: the candidate is the same policy"
                    : "Keep the baseline: " + source + " leaves no change to it that is sure to help";
        }
        double bound = attempt.bounds().improvement();
        String looks = gain > 0
                ? "looks better by " + Figures.brief(gain)
                : gain < 0 ? "looks worse by " + Figures.brief(-gain) : "looks no better";
        String doubt = bound < 0
                ? "cannot rule out that it is worse by " + shortfall(bound)
                : "proves a gain of only %s, which does not exceed the margin of %s"
                        .formatted(Figures.atLeast(bound), Figures.brief(settings.margin()));
        return "Keep the baseline: the new policy %s, %s the check %s"
                .formatted(looks, gain > 0 ? "but" : "and", doubt);
    }

    private static String shortfall(double bound) {
        return Figures.atLeast(bound).replaceFirst("^-", "");
    }
}
