package dev.surety.certification;

import static java.util.Objects.requireNonNull;

import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.LoggedPolicies;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.Certifier;
import dev.surety.engine.Provenance;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.model.ModelStore;
import dev.surety.model.StoredModel;
import dev.surety.policy.PolicyStore;
import dev.surety.table.Findings;
import dev.surety.upload.Upload;
import dev.surety.upload.UploadStore;
import org.springframework.stereotype.Component;

/** Turns a request into a problem for the engine. */
@Component
class ProblemLoader {

    private final DatasetStore datasets;
    private final ModelStore models;
    private final PolicyStore policies;
    private final LoggedPolicies loggedPolicies;

    ProblemLoader(DatasetStore datasets, ModelStore models, PolicyStore policies, LoggedPolicies loggedPolicies) {
        this.datasets = datasets;
        this.models = models;
        this.policies = policies;
        this.loggedPolicies = loggedPolicies;
    }

    record Loaded(Problem problem, Provenance provenance, Certifier certifier) {}

    CertificationInputs find(CertificationRequest request) {
        if ((request.datasetId() == null) == (request.modelId() == null)) {
            throw new Refusal("datasetId", "Give exactly one of datasetId and modelId.");
        }
        Upload data = request.datasetId() != null
                ? find(datasets, request.datasetId(), "datasetId")
                : find(models, requireNonNull(request.modelId()), "modelId");
        String candidate = request.candidatePolicyId();
        return new CertificationInputs(
                request,
                data,
                find(policies, request.baselinePolicyId(), "baselinePolicyId"),
                candidate == null ? null : find(policies, candidate, "candidatePolicyId"));
    }

    long bytesToLoad(CertificationInputs inputs) {
        return (inputs.data() instanceof StoredDataset dataset
                        ? datasets.bytesToLoad(dataset)
                        : models.bytesToLoad((StoredModel) inputs.data()))
                + policies.bytesToLoad(inputs.baseline())
                + (inputs.candidate() == null ? 0 : policies.bytesToLoad(inputs.candidate()));
    }

    /** Loading, and then the solver's vectors, a log's order and queues, and the augmented method's pairs of states. */
    long bytesToRun(CertificationInputs inputs) {
        long states = Math.max(inputs.data().states(), inputs.baseline().states());
        long bytes = bytesToLoad(inputs)
                + 400 * states
                + (inputs.request().method() == Method.AUGMENTED_ROBUST ? 128L << 20 : 0);
        if (inputs.data() instanceof StoredDataset dataset) {
            long pairs = Math.min(dataset.moves(), states * dataset.actions())
                    + inputs.baseline().rows();
            bytes += 200 * pairs
                    + (inputs.request().check() == Check.WORST_CASE
                            ? 0
                            : 16L * dataset.rows() + 200 * dataset.moves() + 400 * pairs);
        }
        return bytes;
    }

    /** Throws a {@link Refusal} for whatever can be found wrong without solving. The caller holds the memory. */
    Loaded load(CertificationInputs inputs) {
        Problem problem = ProblemFactory.build(
                inputs.request(),
                () -> datasets.load((StoredDataset) inputs.data()),
                () -> models.load((StoredModel) inputs.data()),
                policies.load(inputs.baseline()),
                inputs.candidate() == null ? null : policies.load(inputs.candidate()));
        Provenance provenance = inputs.data() instanceof StoredDataset dataset
                ? new Provenance(
                        dataset.sha256(), loggedPolicies.isFromLog(dataset, inputs.baseline(), problem), dataset.bins())
                : new Provenance(inputs.data().sha256(), false, null);
        return new Loaded(
                problem, provenance, new Certifier(problem, inputs.request().toSettings(), provenance));
    }

    /** Uploads never change, but the baseline may since have been handed out as the log's own frequencies. */
    boolean isCurrent(Loaded loaded, CertificationInputs inputs) {
        return loaded.provenance().baselineFromLog()
                || !(inputs.data() instanceof StoredDataset dataset
                        && loggedPolicies.wasHandedOut(dataset, inputs.baseline()));
    }

    private static <E extends Upload> E find(UploadStore<E, ?> store, String id, String field) {
        return store.find(id)
                .orElseThrow(() ->
                        new Refusal(field, "There is no " + store.kind() + " with the id " + Findings.quote(id) + "."));
    }
}
