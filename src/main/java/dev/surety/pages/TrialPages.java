package dev.surety.pages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Guardrail;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.LogMapping;
import dev.surety.dataset.StoredDataset;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.error.InvalidRequestException;
import dev.surety.platform.web.ExceptionTranslator;
import dev.surety.platform.web.NameFilter;
import dev.surety.platform.web.Paging;
import dev.surety.platform.web.ProblemBody;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import dev.surety.trial.Trial;
import dev.surety.trial.TrialLook;
import dev.surety.trial.TrialService;
import dev.surety.trial.TrialStatus;
import dev.surety.upload.FileOptions;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.View;

/** The trials, and each one's bounds over time. */
@Controller
class TrialPages {
    private final TrialService trials;
    private final CertificationViewLoader lineages;
    private final PolicyStore policies;
    private final PlanPage plans;
    private final DatasetStore datasets;

    TrialPages(
            TrialService trials,
            CertificationViewLoader lineages,
            PolicyStore policies,
            PlanPage plans,
            DatasetStore datasets) {
        this.datasets = datasets;
        this.plans = plans;
        this.trials = trials;
        this.lineages = lineages;
        this.policies = policies;
    }

    /** @param standing that of the trial's certificate, once it has one */
    record Shown(
            Trial trial,
            StoredPolicy baseline,
            StoredPolicy candidate,
            @Nullable DisplayStatus standing) {
        String tone() {
            return trial.status() == TrialStatus.HARMFUL ? "bad" : standing == null ? "idle" : standing.tone;
        }

        String word() {
            String own = StringUtils.capitalize(trial.status().name().toLowerCase(Locale.ROOT));
            if (standing == null || standing == DisplayStatus.ACCEPT || trial.status() == TrialStatus.HARMFUL) {
                return own;
            }
            return standing == DisplayStatus.WEAK_ACCEPT || standing == DisplayStatus.FAILS_STANDARD
                    ? standing.word
                    : "Accepted, then " + standing.word.toLowerCase(Locale.ROOT);
        }

        /** Returns the reward's column, as the team knows it. */
        String reward() {
            return trial.parameters().getOrDefault("reward", trial.parameters().getOrDefault("successes", "reward"));
        }

        @Nullable
        TrialLook last() {
            return trial.looks().isEmpty()
                    ? null
                    : trial.looks().get(trial.looks().size() - 1);
        }

        IntervalChart outcomes() {
            return IntervalChart.ofOutcomes(TrialBatches.outcomes(requireNonNull(last()), reward()));
        }
    }

    /**
     * @param plan only for an open trial without a batch
     * @param refusal why the file that was just sent was not added
     */
    record Page(Shown shown, TrialBatches batches, PlanPage.@Nullable Shown plan, List<String> refusal) {}

    @GetMapping("/trials")
    View list(@Valid NameFilter filter, @Valid Paging paging) {
        return Html.page("trials", new Named<>(trials.list(filter, paging).map(this::shown), filter));
    }

    @GetMapping("/trials/{id}")
    View show(@PathVariable String id, @RequestParam Map<String, String> typed, HttpServletResponse response) {
        Trial trial = trials.get(id);
        if (trial.status() != TrialStatus.OPEN || !trial.batches().isEmpty()) {
            return page(trial, null, List.of());
        }
        CertificationRequest request = trial.request();
        Map<String, String> fields =
                PlanPage.fieldsOf(request, requireNonNull(request.rewardRange()), request.margin());
        fields.putAll(typed);
        fields.put("trial", "true");
        return page(trial, plans.answer(fields, response), List.of());
    }

    /** The file is read as the trial's last batch was. If it is refused, nothing is stored. */
    @PostMapping("/trials/{id}/batches")
    View add(
            @PathVariable String id,
            @RequestParam Map<String, String> typed,
            @RequestParam(required = false) @Nullable MultipartFile log,
            HttpServletResponse response)
            throws IOException {
        Trial trial = trials.get(id);
        if (log == null) {
            throw new InvalidRequestException("Choose a file.");
        }
        Map<String, String> parameters = new HashMap<>(trial.parameters());
        Stream.of("action", "reward")
                .filter(role -> StringUtils.isNotBlank(typed.get(role)))
                .forEach(role ->
                        parameters.put(role, requireNonNull(typed.get(role)).strip()));
        trial.request().guardrailsOrNone().stream()
                .map(Guardrail::metric)
                .filter(Objects::nonNull)
                .distinct()
                .reduce((first, next) -> first + "," + next)
                .ifPresent(metrics -> parameters.putIfAbsent("metrics", metrics));
        StoredDataset dataset = null;
        try (InputStream in = log.getInputStream()) {
            dataset = datasets.receive(
                    in,
                    new FileOptions(
                            FileOptions.nameFrom(requireNonNullElse(log.getOriginalFilename(), "")),
                            false,
                            null,
                            null,
                            null,
                            null),
                    LogMapping.of(parameters));
            return Html.seeOther(
                    "/trials/" + trials.add(id, dataset.id().toString()).id());
        } catch (RuntimeException e) {
            Optional.ofNullable(dataset).ifPresent(datasets::delete);
            ProblemBody problem = ExceptionTranslator.describe(e);
            response.setStatus(problem.status());
            return page(trial, null, FormWording.sentences(problem.errors()));
        }
    }

    private View page(Trial trial, PlanPage.@Nullable Shown plan, List<String> refusal) {
        Shown shown = shown(trial);
        List<StoredDataset> logs = trial.batches().stream()
                .map(batch -> datasets.get(batch.datasetId()))
                .toList();
        return Html.page("trial", new Page(shown, TrialBatches.of(trial, logs, shown.reward()), plan, refusal));
    }

    @PostMapping("/trials/{id}/close")
    View close(@PathVariable String id) {
        return Html.seeOther("/trials/" + trials.close(id).id());
    }

    /** Starts a trial of a certification's policies and question, on rows still to come. */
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
        return Html.seeOther("/trials/"
                + trials.start(request, UUID.fromString(lineage.job().id()), dataset)
                        .id());
    }

    private Shown shown(Trial trial) {
        return new Shown(
                trial,
                policies.get(trial.request().baselinePolicyId()),
                policies.get(requireNonNull(trial.request().candidatePolicyId())),
                trial.certificationId() == null
                        ? null
                        : lineages.get(trial.certificationId()).standing());
    }
}
