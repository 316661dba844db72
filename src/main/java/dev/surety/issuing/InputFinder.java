package dev.surety.issuing;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.model.ModelStore;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import dev.surety.table.Findings;
import dev.surety.upload.Upload;
import dev.surety.upload.UploadStore;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Finds the uploads that a request names. It loads none of their rows. */
@Component
public class InputFinder {
    private final DatasetStore datasets;
    private final ModelStore models;
    private final PolicyStore policies;

    InputFinder(DatasetStore datasets, ModelStore models, PolicyStore policies) {
        this.datasets = datasets;
        this.models = models;
        this.policies = policies;
    }

    public CertificationInputs find(CertificationRequest request) {
        if ((request.datasetId() == null) == (request.modelId() == null)) {
            throw new Refusal(Field.DATASET, "Give exactly one of %s and %s.", Field.DATASET, Field.MODEL);
        }
        Upload data = request.datasetId() != null
                ? find(datasets, request.datasetId(), Field.DATASET)
                : find(models, requireNonNull(request.modelId()), Field.MODEL);
        String candidate = request.candidatePolicyId();
        String logger = request.loggingPolicyId();
        return new CertificationInputs(
                withDiscount(request, data),
                data,
                policy(request.baselinePolicyId(), Field.BASELINE),
                candidate == null ? null : policy(candidate, Field.CANDIDATE),
                logger == null ? null : policy(logger, Field.LOGGING_POLICY),
                request.compared().stream()
                        .map(id -> policy(id, Field.CANDIDATES))
                        .toList(),
                null);
    }

    /** Returns the policy that a field names, or refuses that field. */
    public StoredPolicy policy(String id, Field field) {
        return find(policies, id, field);
    }

    private static CertificationRequest withDiscount(CertificationRequest request, Upload data) {
        if (request.discount() != null) {
            return request;
        } else if (data instanceof StoredDataset dataset && dataset.oneStep()) {
            return request.with(Map.of("discount", 0.0));
        }
        throw new MalformedRequestException(
                "discount",
                data instanceof StoredDataset
                        ? Message.of(
                                "It is required for a log of episodes, unless %s says how many steps count, or %s is given.",
                                Field.HORIZON, Field.EACH_DECISION)
                        : Message.plain("It is required for a model."));
    }

    private static <E extends Upload> E find(UploadStore<E, ?> store, String id, Field field) {
        return store.find(id)
                .orElseThrow(
                        () -> new Refusal(field, "There is no %s with the id %s.", store.kind(), Findings.quote(id)));
    }
}
