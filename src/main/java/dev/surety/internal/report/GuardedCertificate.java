package dev.surety.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.Advice;
import dev.surety.engine.Certificate;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Figures;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.kernel.LedgerKey;
import dev.surety.internal.question.Ratio;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins the certificate of the reward and those of its guardrails into one. */
public final class GuardedCertificate {
    private GuardedCertificate() {}

    /**
     * Returns the reward's draft, changed to tell of all the goals.
     *
     * @param decision the kernel's, on all the goals together
     * @param drafts the reward's and then each guardrail's, each decided on its own
     */
    public static CertificateDraft of(Decision decision, List<CertificateDraft> drafts, double risk) {
        List<Certificate> parts =
                drafts.stream().map(CertificateDraft::certificate).toList();
        Certificate reward = parts.get(0);
        CertificateDraft joint = drafts.get(0)
                .decidedBy(decision)
                .charges(List.of(LedgerKey.ofGuarded(parts, risk)))
                .warnings(parts.stream().flatMap(each -> each.warnings().stream()))
                .effort(new Certificate.Effort(
                        reward.effort().iterations(),
                        reward.effort().residual(),
                        parts.stream()
                                .mapToDouble(each -> each.effort().seconds())
                                .sum()));
        if (decision.accepts()) {
            return joint;
        }
        int failed = IntStream.range(0, parts.size())
                .filter(place -> !parts.get(place).verdict().accepts())
                .findFirst()
                .orElseThrow();
        if (failed > 0) {
            // The reward's own search bounded the candidate's loss, and a REJECT certifies the baseline.
            joint.loss(new Loss(
                            joint.problem().returnRange().width(),
                            null,
                            reward.loss().witness()))
                    .advice(advice(parts.get(failed), decision.bounds().get(failed)));
        }
        String failures = drafts.stream()
                .skip(1)
                .map(CertificateDraft::estimated)
                .filter(each -> !each.bound().holds())
                .map(GuardedCertificate::failure)
                .collect(joining("; "));
        if (failures.isEmpty()) {
            return joint.reason(parts.get(failed).reason());
        }
        return joint.reason(
                failed > 0
                        ? "Keep the baseline: the reward passes, but " + failures + "."
                        : reward.reason() + " Also, " + failures + ".");
    }

    /** Returns a clause on why a guardrail does not hold. */
    private static String failure(Estimated guardrail) {
        Bound bound = guardrail.bound();
        String subject = "the guardrail on " + bound.goal().outcome().describe();
        if (!Double.isFinite(bound.margin())) {
            return subject + " is a share of a value that the data does not show to be positive";
        }
        // A metric where lower is better is tested negated, and is told here in its own sign.
        boolean falls = bound.goal().outcome().lowerIsBetter();
        DoubleFunction<String> brief = value -> Figures.brief(falls ? 0.0 - value : value);
        String limit = brief.apply(bound.margin());
        if (guardrail.provedShort()) {
            double best = requireNonNull(guardrail.upperBound());
            return "%s is proved broken, with a change of %s against a limit of %s"
                    .formatted(
                            subject,
                            falls ? "at least " + Figures.atLeast(0.0 - best) : "at most " + Figures.atMost(best),
                            limit);
        } else if (bound.bounds().improvement() <= -Ratio.UNBOUNDED) {
            return subject + " is a ratio whose denominator the data does not show to be above 0";
        }
        String estimate = brief.apply(guardrail.gain());
        double worst = bound.bounds().improvement();
        return guardrail.gain() <= bound.margin()
                ? "%s looks harmed, with an estimated change of %s against a limit of %s"
                        .formatted(subject, estimate, limit)
                : "%s lacks data, since its estimated change of %s is within the limit of %s and its bound of %s is not"
                        .formatted(
                                subject, estimate, limit, falls ? Figures.atMost(0.0 - worst) : Figures.atLeast(worst));
    }

    private static @Nullable Advice advice(Certificate failed, Bound guardrail) {
        Advice own = failed.advice();
        return own == null
                ? null
                : new Advice(
                        "For the guardrail on " + guardrail.goal().outcome().describe() + ": " + own.summary(),
                        own.estimatedGain(),
                        own.dataFactor(),
                        own.transitionsNeeded(),
                        own.lacking());
    }
}
