package dev.surety.issuing;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.TrialEvidence;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.RiskCharge;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.kernel.LedgerKey;
import dev.surety.internal.question.Family;
import dev.surety.internal.question.Question;
import dev.surety.job.Job;
import dev.surety.policy.StoredPolicy;
import dev.surety.upload.Upload;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request and the uploads that it names.
 *
 * @param request with its defaults filled in
 * @param data a dataset or a model. In a trial it is the last batch
 * @param compared all the candidates of its comparison, if it is in one
 */
public record CertificationInputs(
        CertificationRequest request,
        Upload data,
        StoredPolicy baseline,
        @Nullable StoredPolicy candidate,
        @Nullable StoredPolicy logger,
        List<StoredPolicy> compared,
        @Nullable TrialEvidence trial) {

    public CertificationInputs endingTrial(TrialEvidence evidence) {
        return new CertificationInputs(request, data, baseline, candidate, logger, compared, evidence);
    }

    /** Returns the request about one of a comparison's candidates. */
    public CertificationInputs about(StoredPolicy one, List<StoredPolicy> all) {
        CertificationRequest own = request.with(Map.of(
                "candidatePolicyId",
                one.publicId(),
                "candidatePolicyIds",
                all.stream().map(StoredPolicy::publicId).toList()));
        return new CertificationInputs(own, data, baseline, one, logger, all, trial);
    }

    Family family() {
        return Family.of(compared.stream().map(StoredPolicy::sha256).toList());
    }

    /** Returns the one charge of its comparison. The same question about the same policies has the same charge, whatever it is called. */
    RiskCharge comparisonCharge() {
        CertificationRequest terms = request.without(
                "datasetId",
                "baselinePolicyId",
                "candidatePolicyId",
                "candidatePolicyIds",
                "loggingPolicyId",
                "name",
                "standard",
                "standardVersion");
        return LedgerKey.ofComparison(
                StoredJson.write(terms),
                Stream.concat(Stream.of(baseline), Stream.ofNullable(logger))
                        .map(StoredPolicy::sha256)
                        .toList(),
                family().digests(),
                Question.riskOf(requireNonNull(request.confidence())));
    }

    String inputSha256() {
        return trial == null ? data.sha256() : trial.inputSha256();
    }

    public Job.UploadIds uploadIds() {
        boolean isLog = data instanceof StoredDataset;
        return new Job.UploadIds(
                isLog ? data.id() : null,
                isLog ? null : data.id(),
                baseline.id(),
                candidate == null ? null : candidate.id(),
                logger == null ? null : logger.id());
    }
}
