package dev.surety.issuing;

import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.check.Check;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.proof.FlowProof;
import dev.surety.internal.ingest.log.LogShape;
import dev.surety.model.ModelStore;
import dev.surety.model.StoredModel;
import dev.surety.policy.PolicyStore;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Works out from the uploads' sizes how much of the heap a certification will need. */
@Component
public class MemoryForecast {
    // Findings read a sample of the rows, and keep their places, marks and weights.
    private static final long SCANNED_ROWS = 1_000_000;
    private static final long BYTES_PER_SCANNED_ROW = 64;

    /** Each listed state takes this many bytes in the request and its copies, and in the statement that is signed. */
    private static final long BYTES_PER_LISTED_STATE = 600;

    /** STEPWISE and learning on episodes keep each row's return to go, its guess and its scores. */
    private static final long BYTES_PER_STEP = 100;

    /** Under a horizon the step joins the state only while that gives no more states than this. */
    private static final long MOST_STATES_WITH_STEPS = 200_000;

    private final DatasetStore datasets;
    private final ModelStore models;
    private final PolicyStore policies;

    MemoryForecast(DatasetStore datasets, ModelStore models, PolicyStore policies) {
        this.datasets = datasets;
        this.models = models;
        this.policies = policies;
    }

    public long bytesToLoad(CertificationInputs inputs) {
        return (inputs.data() instanceof StoredDataset dataset
                        ? datasets.bytesToLoad(dataset)
                        : models.bytesToLoad((StoredModel) inputs.data()))
                + Stream.of(inputs.baseline(), inputs.candidate(), inputs.logger())
                        .filter(Objects::nonNull)
                        .mapToLong(policies::bytesToLoad)
                        .sum()
                + bytesForTests(inputs)
                + BYTES_PER_LISTED_STATE * inputs.request().entries();
    }

    /** Returns the rows that a held-out test meets, which for counts of single decisions are those decisions. */
    private static long testedRows(StoredDataset dataset, CertificationInputs inputs) {
        boolean writtenOut = dataset.episodes() == dataset.transitions()
                && dataset.transitions() <= CountedRows.MOST_SAMPLED
                && (inputs.request().check() != Check.WORST_CASE || dataset.keeps("time"));
        // Counts that no test writes out are still written out for the findings.
        long most = writtenOut ? CountedRows.MOST_ROWS : dataset.episodes() == dataset.transitions() ? SCANNED_ROWS : 0;
        return Math.max(dataset.rows(), Math.min(dataset.transitions(), most));
    }

    /** Returns the bytes for counted decisions once they are written out, and for a logging policy's propensities. */
    private static long bytesForTests(CertificationInputs inputs) {
        if (!(inputs.data() instanceof StoredDataset dataset)) {
            return 0;
        }
        long rows = testedRows(dataset, inputs);
        LogShape shape = dataset.shape();
        int guardrails = inputs.request().guardrailsOrNone().size();
        // Rows that are regrouped, cut, split, reduced to one decision or given scores are copied, with a view of each
        // further column.
        long copies = shape.features().isEmpty()
                        && shape.scores().isEmpty()
                        && inputs.request().returnKind().isWholeEpisode()
                        && !dataset.isRollout()
                ? 0
                : 64
                        + 6L
                                * (shape.features().size()
                                        + shape.scores().size()
                                        + shape.metrics().size());
        return 28 * (rows - dataset.rows())
                + (inputs.logger() == null && inputs.request().evenSplit() == null ? 0 : 8 * rows)
                + (copies + 64L * guardrails) * rows;
    }

    /**
     * Returns the bytes that a job needs: for loading, and then for the solver's vectors, a log's order and queues, and
     * the augmented method's pairs of states.
     */
    public long bytesToRun(CertificationInputs inputs) {
        long named = Math.max(inputs.data().states(), inputs.baseline().states());
        long steps = stepsOfEachState(inputs.request(), named);
        long states = named * steps;
        long bytes = bytesToLoad(inputs)
                + 400 * states
                + (inputs.request().method() == Method.AUGMENTED_ROBUST ? 128L << 20 : 0);
        if (inputs.data() instanceof StoredDataset dataset) {
            long moves = Math.max(dataset.moves(), Math.min(dataset.rows(), steps * dataset.moves()));
            long pairs = Math.min(moves, states * dataset.actions())
                    + steps * inputs.baseline().rows();
            long rows = testedRows(dataset, inputs);
            bytes += 200 * pairs
                    + BYTES_PER_SCANNED_ROW * Math.min(rows, SCANNED_ROWS)
                    + (inputs.request().check() == Check.WORST_CASE
                            ? 0
                            : 16 * rows
                                    + 12 * Math.min(dataset.episodes(), rows)
                                    + bytesForFlow(dataset, moves, pairs)
                                    + (mayGoStepwise(inputs.request(), dataset) ? BYTES_PER_STEP * rows : 0)
                                    + 200 * moves
                                    + 400 * pairs);
        }
        return bytes;
    }

    private static long stepsOfEachState(CertificationRequest request, long states) {
        return Math.min(
                requireNonNullElse(request.horizon(), 1), Math.max(1, MOST_STATES_WITH_STEPS / Math.max(1, states)));
    }

    /**
     * Returns whether memory must be set aside for STEPWISE. A discounted question about states alone is left out, so
     * that a log which fitted in an earlier release still does.
     */
    private static boolean mayGoStepwise(CertificationRequest request, StoredDataset dataset) {
        return !dataset.oneStep()
                && (request.horizon() != null
                        || request.check() == Check.STEPWISE
                        || !dataset.shape().features().isEmpty());
    }

    /**
     * Returns the bytes for FLOW's moves and weights of each batch. FLOW runs only on so many pairs, and gives sums to
     * fewer states the more there are.
     */
    private static long bytesForFlow(StoredDataset dataset, long moves, long pairs) {
        return 70 * Math.min(dataset.rows(), FlowProof.BATCHES * moves) + Math.min(160L << 20, 70_000 * pairs);
    }
}
