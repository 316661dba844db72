package dev.surety.certification;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.mdp.Figures;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The reward's result or a guardrail's, as people read it. The pages and the command line both show this.
 *
 * @param name as in: "left" where channel = 'phone'
 * @param change in the metric's own sign
 */
public record MetricResult(
        String name,
        boolean lowerIsBetter,
        Change change,
        Status status,
        @Nullable ArmFigures candidate,
        @Nullable ArmFigures baseline) {

    /** Says where the change stands against its limit. */
    public enum Status {
        HOLDS("Holds"),
        PROVED_WORSE("Proved worse"),
        /** The whole interval falls short of the limit, and yet the candidate is not proved worse. */
        TOO_SMALL("Too small"),
        /** Even the estimate falls short of a guardrail's limit, so more data is unlikely to help. */
        LOOKS_HARMED("Looks harmed"),
        LACKS_DATA("Lacks data");

        public final String words;

        Status(String words) {
            this.words = words;
        }
    }

    /**
     * Returns the reward's result and then each guardrail's.
     *
     * @param reward what the team calls the reward
     */
    public static List<MetricResult> allOf(CertificateBody certificate, CertificationRequest request, String reward) {
        Double margin = request.relativeMargin() == null ? request.margin() : certificate.margin();
        String name = reward
                + (certificate.per() == null ? "" : " per " + certificate.per().metric());
        return Stream.concat(
                        Stream.of(ofReward(name, certificate.improvement(), certificate.upperBound(), margin)
                                .with(certificate.candidateObserved(), certificate.baselineObserved())),
                        certificate.guardrails().stream().map(guardrail -> of(guardrail, reward)))
                .toList();
    }

    public static MetricResult ofReward(
            String name, CertificateBody.LowerBound gain, @Nullable Double upperBound, @Nullable Double margin) {
        return new MetricResult(
                name,
                false,
                Change.of(false, gain.lowerBound(), gain.estimate(), upperBound, margin),
                statusOf(gain.lowerBound(), upperBound, margin),
                null,
                null);
    }

    /**
     * Returns a guardrail's result as that of a metric.
     *
     * @param reward what the team calls the reward
     */
    public static MetricResult of(GuardrailResult guardrail, String reward) {
        Status status = statusOf(guardrail.lowerBound(), guardrail.upperBound(), guardrail.margin());
        return new MetricResult(
                requireNonNullElse(guardrail.metric(), reward)
                        + (guardrail.per() == null
                                ? ""
                                : " per " + guardrail.per().metric())
                        + (guardrail.where() == null ? "" : " where " + guardrail.where()),
                guardrail.lowerIsBetter(),
                requireNonNull(guardrail.change()),
                status == Status.LACKS_DATA && guardrail.looksHarmed() ? Status.LOOKS_HARMED : status,
                guardrail.candidateObserved(),
                guardrail.baselineObserved());
    }

    /** Returns what the change had to be, as in "below 0.005". */
    public String needed() {
        return change.limit() == null
                ? "a share of a value that may not be positive"
                : (lowerIsBetter ? "below " : "above ") + Figures.brief(change.limit());
    }

    private MetricResult with(@Nullable ArmFigures ofCandidate, @Nullable ArmFigures ofBaseline) {
        return new MetricResult(name, lowerIsBetter, change, status, ofCandidate, ofBaseline);
    }

    private static Status statusOf(double lowerBound, @Nullable Double upperBound, @Nullable Double margin) {
        if (margin != null && lowerBound > margin) {
            return Status.HOLDS;
        } else if (margin != null && upperBound != null && upperBound < margin) {
            return upperBound < 0 ? Status.PROVED_WORSE : Status.TOO_SMALL;
        }
        return Status.LACKS_DATA;
    }
}
