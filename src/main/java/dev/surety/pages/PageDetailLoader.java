package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.canonical.PolicyKind;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.model.ModelStore;
import dev.surety.model.StoredModel;
import dev.surety.platform.error.RequestException;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Works out the {@link PageDetail}s. Uploads never change, so each is kept once it is known. */
@Component
class PageDetailLoader {
    /** Tables of this size load in about two seconds. */
    private static final long PROMPT_BYTES = 100L << 20;

    private final DatasetStore datasets;
    private final ModelStore models;
    private final PolicyStore policies;
    private final Cache<String, CoverageGrid> coverages =
            Caffeine.newBuilder().softValues().maximumSize(200).build();
    private final Cache<String, PolicyChanges> changes =
            Caffeine.newBuilder().softValues().maximumSize(200).build();

    PageDetailLoader(DatasetStore datasets, ModelStore models, PolicyStore policies) {
        this.models = models;
        this.datasets = datasets;
        this.policies = policies;
    }

    /** @param patient whether the reader has asked to wait for large tables */
    PageDetail<CoverageGrid> coverage(StoredDataset dataset, boolean patient) {
        return detail(
                coverages,
                dataset.id().toString(),
                datasets.bytesToLoad(dataset),
                patient,
                () -> datasets.using(dataset, log -> CoverageGrid.of(VisitTotals.of(log.log()))));
    }

    /** Returns a policy's rules, or null if it is another kind of policy. */
    @Nullable
    Rules rules(StoredPolicy policy) {
        return policy.kind() == PolicyKind.RULES ? policies.using(policy, Rules.class::cast) : null;
    }

    /** Returns where the two policies of a job that has succeeded differ. */
    PageDetail<PolicyChanges> changes(CertificationView lineage, boolean patient) {
        if (!lineage.hasTables()) {
            return new PageDetail<>(null, "");
        }
        StoredPolicy candidate = requireNonNull(lineage.candidate());
        long bytes = policies.bytesToLoad(lineage.baseline()) + policies.bytesToLoad(candidate);
        String id = lineage.job().id();
        if (lineage.data() instanceof StoredModel model) {
            return detail(
                    changes,
                    id,
                    bytes + models.bytesToLoad(model),
                    patient,
                    () -> models.using(model, loaded -> compare(lineage, null, actsIn(loaded.space()))));
        }
        StoredDataset dataset = (StoredDataset) lineage.data();
        if (dataset.erasure() != null) {
            return detail(changes, id + " without visits", bytes, patient, () -> compare(lineage, null, state -> true));
        }
        return detail(
                changes,
                id,
                bytes + datasets.bytesToLoad(dataset),
                patient,
                () -> datasets.using(
                        dataset,
                        log -> compare(
                                lineage,
                                VisitTotals.within(
                                        log.log(), lineage.job().request().horizon()),
                                state -> true)));
    }

    private PolicyChanges compare(CertificationView lineage, @Nullable VisitTotals visits, Predicate<String> decides) {
        return policies.using(
                lineage.baseline(),
                before -> policies.using(
                        requireNonNull(lineage.candidate()),
                        after -> new PolicyComparison(
                                        ((PolicyTable) before).policy(),
                                        ((PolicyTable) after).policy(),
                                        visits,
                                        lineage.isShadowed())
                                .changes(decides)));
    }

    /** A policy's rows for other states than a model's acting ones have no effect. */
    private static Predicate<String> actsIn(Space model) {
        return state -> model.states().numberOf(state) != Labels.ABSENT
                && model.acts(model.states().numberOf(state));
    }

    private static <T> PageDetail<T> detail(
            Cache<String, T> known, String id, long bytes, boolean patient, Supplier<T> work) {
        if (!patient && bytes > PROMPT_BYTES && known.getIfPresent(id) == null) {
            return new PageDetail<>(null, "The data is large, and reading it takes a while.");
        }
        try {
            return new PageDetail<>(known.get(id, key -> work.get()), "");
        } catch (RequestException e) {
            return new PageDetail<>(null, e.detail());
        }
    }
}
