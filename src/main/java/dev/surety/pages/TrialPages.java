package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.certification.MetricResult;
import dev.surety.dataset.StoredDataset;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.web.NameFilter;
import dev.surety.platform.web.Paging;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import dev.surety.trial.Trial;
import dev.surety.trial.TrialLook;
import dev.surety.trial.TrialService;
import dev.surety.trial.TrialStatus;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.View;

/** The trials, and each one's bounds over time. */
@Controller
class TrialPages {
    private final TrialService trials;
    private final CertificationViewLoader lineages;
    private final PolicyStore policies;
    private final PlanPage plans;

    TrialPages(TrialService trials, CertificationViewLoader lineages, PolicyStore policies, PlanPage plans) {
        this.plans = plans;
        this.trials = trials;
        this.lineages = lineages;
        this.policies = policies;
    }

    /** @param plan only on the page of an open trial without a batch */
    record Shown(Trial trial, StoredPolicy baseline, StoredPolicy candidate, PlanPage.@Nullable Shown plan) {
        String tone() {
            return switch (trial.status()) {
                case ACCEPTED -> trial.stoppedBy() == null ? "good" : "bad";
                case HARMFUL -> "bad";
                case OPEN, CLOSED -> "idle";
            };
        }

        String word() {
            return trial.status() == TrialStatus.ACCEPTED && trial.stoppedBy() != null
                    ? "Accepted, then contradicted"
                    : StringUtils.capitalize(trial.status().name().toLowerCase(Locale.ROOT));
        }

        @Nullable
        TrialLook last() {
            return trial.looks().isEmpty()
                    ? null
                    : trial.looks().get(trial.looks().size() - 1);
        }

        IntervalChart outcomes() {
            TrialLook last = requireNonNull(last());
            String reward = trial.parameters().getOrDefault("reward", "reward");
            MetricResult gain = MetricResult.ofReward(
                    reward,
                    new CertificateBody.LowerBound(last.lowerBound(), last.estimate()),
                    last.upperBound(),
                    last.margin());
            return IntervalChart.ofOutcomes(Stream.concat(
                            Stream.of(gain), last.guardrails().stream().map(each -> MetricResult.of(each, reward)))
                    .toList());
        }
    }

    @GetMapping("/trials")
    View list(@Valid NameFilter filter, @Valid Paging paging) {
        return Html.page("trials", new Named<>(trials.list(filter, paging).map(trial -> shown(trial, null)), filter));
    }

    @GetMapping("/trials/{id}")
    View show(@PathVariable String id, @RequestParam Map<String, String> typed, HttpServletResponse response) {
        Trial trial = trials.get(id);
        if (trial.status() != TrialStatus.OPEN || !trial.batches().isEmpty()) {
            return Html.page("trial", shown(trial, null));
        }
        CertificationRequest request = trial.request();
        Map<String, String> fields =
                PlanPage.fieldsOf(request, requireNonNull(request.rewardRange()), request.margin());
        fields.putAll(typed);
        fields.put("trial", "true");
        return Html.page("trial", shown(trial, plans.answer(fields, response)));
    }

    @PostMapping("/trials/{id}/close")
    View close(@PathVariable String id) {
        return Html.seeOther("/trials/" + trials.close(id).id());
    }

    /** The same policies and question, on rows still to come. */
    @PostMapping("/certifications/{id}/trial")
    View start(@PathVariable String id) {
        CertificationView lineage = lineages.get(id);
        if (lineage.candidate() == null || !(lineage.data() instanceof StoredDataset dataset)) {
            throw new ConflictException("A trial needs a certification on a log, with a candidate.");
        }
        CertificationRequest request = lineage.job()
                .request()
                .without("datasetId", "method", "check", "candidateSawData", "candidatePolicyIds")
                .with(Map.of("candidatePolicyId", lineage.candidate().publicId()));
        return Html.seeOther("/trials/" + trials.start(request, dataset).id());
    }

    private Shown shown(Trial trial, PlanPage.@Nullable Shown plan) {
        return new Shown(
                trial,
                policies.get(trial.request().baselinePolicyId()),
                policies.get(requireNonNull(trial.request().candidatePolicyId())),
                plan);
    }
}
