package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Advice;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.forecast.BaselineReturns;
import dev.surety.internal.forecast.BaselineSample;
import dev.surety.internal.forecast.RolloutPlan;
import dev.surety.internal.question.Logger;
import dev.surety.internal.question.Question;
import dev.surety.internal.question.Study;
import dev.surety.internal.report.CertificateDraft;
import dev.surety.internal.report.CertificationResult;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/** Advises a rollout after a REJECT that more of the same log is unlikely ever to mend. */
final class RolloutAdviser {
    /** Few teams can wait for so many times their log. */
    private static final double HUGE_FACTOR = 10;

    /** An untried action matters once the candidate takes it in this share of its changes. */
    private static final double OFTEN_UNTRIED = 0.05;

    /** Without an estimate, the size is for raising the affected episodes' return by this share. */
    private static final double USUAL_LIFT = 0.05;

    private final Study study;
    private final Problem problem;
    private final Changes changes;

    /**
     * Creates an adviser for one study.
     *
     * @param problem the reward's
     */
    RolloutAdviser(Study study, Problem problem, Changes changes) {
        this.study = study;
        this.problem = problem;
        this.changes = changes;
    }

    /** Adds the rollout to the draft's advice, if one would help. */
    Optional<CertificationResult.Rollout> advise(CertificateDraft draft) {
        Advice advice = draft.certificate().advice();
        Question question = study.question();
        double margin = draft.estimated().bound().margin();
        if (advice == null
                || draft.estimated().bound().holds()
                || !draft.decision().stopping().isEmpty()
                || !Double.isFinite(margin)
                || question.logger() instanceof Logger.Rollout
                || question.dynamics().eachDecision()
                || !isHopeless(advice)) {
            return Optional.empty();
        }
        try {
            BaselineReturns baseline =
                    BaselineSample.of(study.log(), question.dynamics(), problem.rewardRange(), problem.returnRange());
            boolean estimated = advice.dataFactor() != null;
            double least = Math.max(0, margin);
            double excess =
                    estimated ? advice.estimatedGain() - least : baseline.shareAffected() * usualEffect(baseline);
            double gain = BigDecimal.valueOf(excess)
                    .round(new MathContext(2))
                    .add(BigDecimal.valueOf(least))
                    .doubleValue();
            RolloutPlan.Size size = new RolloutPlan(
                            gain,
                            margin,
                            RolloutPlan.USUAL_SHARE,
                            question.confidence(),
                            RolloutPlan.USUAL_POWER,
                            false)
                    .sizeFor(baseline);
            if (estimated
                    && (double) size.episodes()
                            > requireNonNull(advice.dataFactor())
                                    * (double) requireNonNull(problem.log()).episodes()
                                    / 2) {
                return Optional.empty();
            }
            draft.advice(new Advice(
                    "%s A rollout can settle it, in which some episodes follow the new policy throughout. %s%s"
                            .formatted(
                                    advice.summary().replace(NextStep.TRIAL, ""),
                                    size.summary(),
                                    estimated
                                            ? ""
                                            : " The gain above is only an example, since this log cannot estimate it. Plan with the least gain that is worth having."),
                    advice.estimatedGain(),
                    advice.dataFactor(),
                    advice.transitionsNeeded(),
                    advice.lacking()));
            return Optional.of(new CertificationResult.Rollout(RolloutPlan.USUAL_SHARE, size.episodes(), gain));
        } catch (Refusal e) {
            // The log shows too little of the baseline for a size, and the REJECT stands without one.
            return Optional.empty();
        }
    }

    private boolean isHopeless(Advice advice) {
        Double factor = advice.dataFactor();
        return factor != null
                ? factor >= HUGE_FACTOR
                : changes.shareUntried() >= OFTEN_UNTRIED
                        || changes.weightOfRepeats().isPresent();
    }

    /** Returns that lift, or as much of the noise where the return is near 0. It stays well inside the range. */
    private static double usualEffect(BaselineReturns baseline) {
        double scale = baseline.affectedMean() > 0
                ? baseline.affectedMean()
                : Math.max(-baseline.affectedMean(), Math.sqrt(baseline.affectedVariance()));
        return Math.min(USUAL_LIFT * scale, (baseline.range().max() - baseline.affectedMean()) / 2);
    }
}
