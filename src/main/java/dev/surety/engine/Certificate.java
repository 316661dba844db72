package dev.surety.engine;

import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.RiskSplit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of a certification. The certified policy is the candidate on ACCEPT and the baseline on REJECT.
 *
 * @param method absent for a policy trained elsewhere
 * @param metrics the reward first
 * @param findings against the premises of the check that decided, the waived ones included
 * @param split how the uncertainty set shared its risk, absent for a model
 */
public record Certificate(
        Verdict verdict,
        String reason,
        @Nullable Method method,
        Check check,
        Guarantee guarantee,
        Candidate candidate,
        List<MetricBound> metrics,
        Loss loss,
        List<Assumption> assumptions,
        @Nullable RiskSplit split,
        List<RiskCharge> charges,
        @Nullable Advice advice,
        List<PremiseFinding> findings,
        List<String> warnings,
        Effort effort) {

    /** Creates a certificate with a bound on the reward alone, and a margin of 0. */
    public Certificate(
            Verdict verdict,
            String reason,
            @Nullable Method method,
            Check check,
            Guarantee guarantee,
            Candidate candidate,
            Bounds bounds,
            Returns estimates,
            Loss loss,
            List<Assumption> assumptions,
            @Nullable RiskSplit split,
            List<RiskCharge> charges,
            @Nullable Advice advice,
            List<String> warnings,
            Effort effort) {
        this(
                verdict,
                reason,
                method,
                check,
                guarantee,
                candidate,
                List.of(new MetricBound(MetricBound.REWARD, bounds, estimates, 0, verdict.accepts())),
                loss,
                assumptions,
                split,
                charges,
                advice,
                List.of(),
                warnings,
                effort);
    }

    /** Returns the bounds on the reward. */
    public Bounds bounds() {
        return metrics.get(0).bounds();
    }

    /** Returns the estimated returns for the reward. */
    public Returns estimates() {
        return metrics.get(0).estimates();
    }

    /** The policies' estimated returns. */
    public record Returns(double candidate, double baseline) {

        public double gain() {
            return candidate - baseline;
        }

        /**
         * Returns the gain as a share of the baseline's return, or null unless that return is positive and the share
         * finite.
         */
        public @Nullable Double relativeGain() {
            return baseline > 0 && Double.isFinite(gain() / baseline) ? gain() / baseline : null;
        }
    }

    /** What the solver did. */
    public record Effort(long iterations, double residual, double seconds) {}
}
