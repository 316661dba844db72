package dev.surety.pages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.MetricResult;
import dev.surety.dataset.StoredDataset;
import dev.surety.gate.Objection;
import dev.surety.internal.canonical.PolicyKind;
import dev.surety.issuing.Certification;
import dev.surety.policy.StoredPolicy;
import dev.surety.upload.Upload;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A certification with the uploads that it names.
 *
 * @param data a dataset or a model
 * @param candidate absent until the service has proposed one
 * @param objection why the gate does not count its ACCEPT now
 */
record CertificationView(
        Certification job,
        Upload data,
        StoredPolicy baseline,
        @Nullable StoredPolicy candidate,
        @Nullable Objection objection) {
    DisplayStatus standing() {
        return DisplayStatus.of(job, objection);
    }

    /** Returns its own name, or else that of its data. */
    String title() {
        return requireNonNullElse(job.name(), data.name());
    }

    boolean isFromLog() {
        return data instanceof StoredDataset;
    }

    boolean isRollout() {
        return data instanceof StoredDataset dataset && dataset.isRollout();
    }

    boolean isOneStep() {
        return data instanceof StoredDataset dataset && dataset.oneStep();
    }

    /** Returns whether the figures are averages over decisions, and not over episodes. */
    boolean isPerDecision() {
        return isOneStep() || job.request().returnKind().eachDecision();
    }

    boolean hasTables() {
        return baseline.kind() == PolicyKind.TABLE && (candidate == null || candidate.kind() == PolicyKind.TABLE);
    }

    /** Returns the reward's column, as the team knows it. */
    String outcome() {
        return data.reading().columns().getOrDefault("reward", "reward");
    }

    /** Returns the results of a job that has succeeded: the reward's, and then each guardrail's. */
    List<MetricResult> results() {
        return MetricResult.allOf(requireNonNull(job.certificate()), job.request(), outcome());
    }

    boolean keepsBaseline() {
        return candidate != null && candidate.sha256().equals(baseline.sha256());
    }

    boolean isShadowed() {
        return job.certificate() != null && job.certificate().shadow() != null && !keepsBaseline();
    }

    /** Returns whether the page offers to run the new policy. One that was withdrawn should not run, and a shadow state or an outside model cannot. */
    boolean isExportable() {
        return candidate != null
                && !keepsBaseline()
                && !isShadowed()
                && job.revocation() == null
                && (objection == null || objection.isOfDefaultTerms())
                && candidate.kind() != PolicyKind.EXTERNAL
                && baseline.kind() != PolicyKind.EXTERNAL;
    }
}
