package dev.surety.certification;

import static java.util.Objects.requireNonNull;

import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.LoggedPolicies;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.Certifier;
import dev.surety.engine.Provenance;
import dev.surety.engine.advice.DeclarationWarnings;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.model.ModelStore;
import dev.surety.model.StoredModel;
import dev.surety.policy.PolicyStore;
import dev.surety.table.Findings;
import dev.surety.upload.Upload;
import dev.surety.upload.UploadStore;
import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Component;

/** Turns a request into a problem for the engine. */
@Component
class ProblemLoader {

    // Findings read a sample of the rows, and keep their places, marks and weights.
    private static final long SCANNED_ROWS = 1_000_000;
    private static final long BYTES_PER_SCANNED_ROW = 64;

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
                    + BYTES_PER_SCANNED_ROW * Math.min(dataset.rows(), SCANNED_ROWS)
                    + (inputs.request().check() == Check.WORST_CASE
                            ? 0
                            : 16L * dataset.rows()
                                    + 12 * Math.min(dataset.episodes(), dataset.rows())
                                    + 200 * dataset.moves()
                                    + 400 * pairs);
        }
        return bytes;
    }

    /** Throws a {@link Refusal} for whatever can be found wrong without solving. The caller holds the memory. */
    Loaded load(CertificationInputs inputs) {
        Policy baseline = policies.load(inputs.baseline());
        Policy candidate = inputs.candidate() == null ? null : policies.load(inputs.candidate());
        List<String> warnings = uploadWarnings(inputs);
        Problem problem;
        Provenance provenance;
        if (inputs.data() instanceof StoredDataset dataset) {
            problem = ProblemFactory.ofLog(
                    inputs.request(), datasets.load(dataset), dataset.oneStep(), baseline, candidate);
            boolean fromLog = loggedPolicies.isFromLog(dataset, inputs.baseline(), problem);
            provenance = new Provenance(
                    dataset.sha256(), fromLog, dataset.bins(), dataset.oneStep(), dataset.findings(), warnings);
        } else {
            StoredModel stored = (StoredModel) inputs.data();
            Model model = models.load(stored);
            problem = ProblemFactory.ofModel(inputs.request(), model, stored.rewards(), baseline, candidate);
            DeclarationWarnings.ofTerminalStates(model, baseline).ifPresent(warnings::add);
            provenance = new Provenance(stored.sha256(), false, null, false, List.of(), warnings);
        }
        return new Loaded(
                problem, provenance, new Certifier(problem, inputs.request().toSettings(), provenance));
    }

    private static List<String> uploadWarnings(CertificationInputs inputs) {
        List<String> warnings = new ArrayList<>(inputs.data().reading().warnings());
        inputs.baseline().reading().warnings().forEach(warning -> warnings.add("In the baseline: " + warning));
        if (inputs.candidate() != null) {
            inputs.candidate().reading().warnings().forEach(warning -> warnings.add("In the new policy: " + warning));
        }
        return warnings;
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
