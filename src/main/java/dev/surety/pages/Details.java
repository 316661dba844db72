package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.platform.ApiException;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Works out the {@link Detail}s. Uploads never change, so each is kept once it is known. */
@Component
class Details {
    /** Tables of this size load in about two seconds. */
    private static final long PROMPT_BYTES = 100L << 20;

    private final DatasetStore datasets;
    private final PolicyStore policies;
    private final Cache<String, Coverage> coverages =
            Caffeine.newBuilder().softValues().maximumSize(200).build();
    private final Cache<String, Changes> changes =
            Caffeine.newBuilder().softValues().maximumSize(200).build();

    Details(DatasetStore datasets, PolicyStore policies) {
        this.datasets = datasets;
        this.policies = policies;
    }

    /** @param patient whether the reader has asked to wait for large tables */
    Detail<Coverage> coverage(StoredDataset dataset, boolean patient) {
        return detail(
                coverages,
                dataset.id().toString(),
                datasets.bytesToLoad(dataset),
                patient,
                () -> datasets.using(dataset, log -> Coverage.of(Visits.of(log))));
    }

    /** For a job that has succeeded. */
    Detail<Changes> changes(Lineage lineage, boolean patient) {
        StoredPolicy candidate = requireNonNull(lineage.candidate());
        long bytes = policies.bytesToLoad(lineage.baseline())
                + policies.bytesToLoad(candidate)
                + (lineage.data() instanceof StoredDataset dataset ? datasets.bytesToLoad(dataset) : 0);
        return detail(
                changes,
                lineage.job().id(),
                bytes,
                patient,
                () -> lineage.data() instanceof StoredDataset dataset
                        ? datasets.using(dataset, log -> compare(lineage, candidate, Visits.of(log)))
                        : compare(lineage, candidate, null));
    }

    private Changes compare(Lineage lineage, StoredPolicy candidate, @Nullable Visits visits) {
        return policies.using(
                lineage.baseline(),
                before -> policies.using(
                        candidate,
                        after -> new PolicyComparison(before, after, visits, lineage.isShadowed()).changes()));
    }

    private static <T> Detail<T> detail(
            Cache<String, T> known, String id, long bytes, boolean patient, Supplier<T> work) {
        if (!patient && bytes > PROMPT_BYTES && known.getIfPresent(id) == null) {
            return new Detail<>(null, "The data is large, and reading it takes a while.");
        }
        try {
            return new Detail<>(known.get(id, key -> work.get()), "");
        } catch (ApiException e) {
            return new Detail<>(null, e.problem().detail());
        }
    }
}
