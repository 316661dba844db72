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
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.proof.FlowProof;
import dev.surety.model.ModelStore;
import dev.surety.model.StoredModel;
import dev.surety.policy.PolicyStore;
import dev.surety.table.Findings;
import dev.surety.upload.Upload;
import dev.surety.upload.UploadStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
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
        String logger = request.loggingPolicyId();
        return new CertificationInputs(
                request,
                data,
                find(policies, request.baselinePolicyId(), "baselinePolicyId"),
                candidate == null ? null : find(policies, candidate, "candidatePolicyId"),
                logger == null ? null : find(policies, logger, "loggingPolicyId"));
    }

    long bytesToLoad(CertificationInputs inputs) {
        return (inputs.data() instanceof StoredDataset dataset
                        ? datasets.bytesToLoad(dataset)
                        : models.bytesToLoad((StoredModel) inputs.data()))
                + Stream.of(inputs.baseline(), inputs.candidate(), inputs.logger())
                        .filter(Objects::nonNull)
                        .mapToLong(policies::bytesToLoad)
                        .sum()
                + bytesForTests(inputs);
    }

    /** The rows that a held-out test meets, which for counts of single decisions are those decisions. */
    private static long testedRows(StoredDataset dataset, CertificationInputs inputs) {
        boolean writtenOut = dataset.episodes() == dataset.transitions()
                && dataset.transitions() <= CountedRows.MOST_SAMPLED
                && inputs.request().check() != Check.WORST_CASE;
        return Math.max(dataset.rows(), writtenOut ? Math.min(dataset.transitions(), CountedRows.MOST_ROWS) : 0);
    }

    /** Counted decisions once they are written out, and a logging policy's propensities. */
    private static long bytesForTests(CertificationInputs inputs) {
        if (!(inputs.data() instanceof StoredDataset dataset)) {
            return 0;
        }
        long rows = testedRows(dataset, inputs);
        return 28 * (rows - dataset.rows()) + (inputs.logger() == null ? 0 : 8 * rows);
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
            long rows = testedRows(dataset, inputs);
            bytes += 200 * pairs
                    + BYTES_PER_SCANNED_ROW * Math.min(rows, SCANNED_ROWS)
                    + (inputs.request().check() == Check.WORST_CASE
                            ? 0
                            : 16 * rows
                                    + 12 * Math.min(dataset.episodes(), rows)
                                    + bytesForFlow(dataset, pairs)
                                    + 200 * dataset.moves()
                                    + 400 * pairs);
        }
        return bytes;
    }

    /** Each batch's moves and weights. FLOW runs only on so many pairs, and gives sums to fewer states the more there are. */
    private static long bytesForFlow(StoredDataset dataset, long pairs) {
        return 70 * Math.min(dataset.rows(), FlowProof.BATCHES * dataset.moves())
                + Math.min(160L << 20, 70_000 * pairs);
    }

    /** Throws a {@link Refusal} for whatever can be found wrong without solving. The caller holds the memory. */
    Loaded load(CertificationInputs inputs) {
        Policy baseline = policies.load(inputs.baseline());
        Policy candidate = inputs.candidate() == null ? null : policies.load(inputs.candidate());
        Policy logger = inputs.logger() == null ? null : policies.load(inputs.logger());
        List<String> warnings = uploadWarnings(inputs);
        Problem problem;
        Provenance provenance;
        if (inputs.data() instanceof StoredDataset dataset) {
            problem = ProblemFactory.ofLog(
                    inputs.request(), datasets.load(dataset).log(), dataset.oneStep(), baseline, candidate);
            boolean fromLog = loggedPolicies.isFromLog(dataset, inputs.baseline(), problem, problem.baseline());
            if (logger != null
                    && loggedPolicies.isFromLog(
                            dataset, requireNonNull(inputs.logger()), problem, logger.restrictedTo(problem.space()))) {
                throw new Refusal(
                        "loggingPolicyId",
                        "This policy is the log's own action frequencies, which are not its propensities. Give the logger's real table, or leave it out.");
            }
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
                problem, provenance, new Certifier(problem, inputs.request().toSettings(logger), provenance));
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
