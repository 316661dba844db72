package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Guardrail;
import dev.surety.certification.Interval;
import dev.surety.certification.Per;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Figures;
import dev.surety.table.Findings;
import dev.surety.upload.Upload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Says a dry run's whole question back in plain sentences, so that a slip shows before any risk is spent. */
record QuestionInWords(List<String> sentences, List<String> warnings) {

    /** @param read the log and the policies, by their roles in the form */
    static QuestionInWords of(FormFields form, CertificationRequest request, Map<String, Upload> read) {
        StoredDataset log = (StoredDataset) requireNonNull(read.get("log"));
        String outcome =
                Findings.quote(log.readAs("successes").isEmpty() ? log.readAs("reward") : log.readAs("successes"))
                        + (request.per() == null ? "" : " per " + Findings.quote(Per.metricOf(request.per())));
        List<String> sentences = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        sentences.add("%s better than %s, which runs today?"
                .formatted(
                        candidate(request, read.get("candidate")),
                        Findings.quote(requireNonNull(read.get("baseline")).name())));
        sentences.add("More %s is better. It is counted %s."
                .formatted(outcome, PageText.reach(request.returnKind(), !log.oneStep())));
        sentences.add("An ACCEPT needs this proved with %s confidence: %s."
                .formatted(
                        PageText.exactPercent(requireNonNull(request.confidence())),
                        StringUtils.stripEnd(
                                StringUtils.uncapitalize(PageText.margin(request.margin(), request.relativeMargin())),
                                ",")));
        for (Guardrail guardrail : request.guardrailsOrNone()) {
            sentences.add(guardrail(guardrail));
            if (guardrail.metric() != null && guardrail.range() == null) {
                warnings.add(
                        "Without the lowest and highest possible value of %s, the guarantee will be only conditional, and the gate will deny it."
                                .formatted(Findings.quote(guardrail.metric())));
            }
        }
        Optional<String> chances = chances(request, log);
        chances.ifPresentOrElse(
                sentences::add,
                () -> warnings.add(
                        "Nothing says with what chances the actions were chosen. If they were drawn at random, say so, and a proof needs several times less data."));
        if (request.rewardRange() == null) {
            warnings.add(
                    "Without the lowest and highest possible reward, the guarantee will be only conditional, and the gate will deny it.");
        } else {
            sentences.add("One decision's reward can only lie from " + PageText.range(request.rewardRange()) + ".");
        }
        Stream.of(
                        request.returnRange() == null
                                ? ""
                                : "An episode's return can only lie from " + PageText.range(request.returnRange())
                                        + ".",
                        log.readAs("unit").isEmpty()
                                ? ""
                                : "All the rows of one %s count as one decision."
                                        .formatted(Findings.quote(log.readAs("unit"))),
                        log.readAs("where").isEmpty()
                                ? ""
                                : "Only the rows where %s count.".formatted(log.readAs("where")),
                        Boolean.FALSE.equals(request.candidateSawData())
                                ? "You promise that the new policy was chosen before anyone saw this log."
                                : "",
                        request.standard() == null
                                ? ""
                                : "This is asked under the standard " + request.standard() + ".")
                .filter(sentence -> !sentence.isEmpty())
                .forEach(sentences::add);
        FormRefill.KEPT.stream()
                .filter(field -> !form.get(field).isEmpty())
                .forEach(field -> sentences.add("As last time, %s is %s.".formatted(field, form.get(field))));
        return new QuestionInWords(sentences, warnings);
    }

    private static String candidate(CertificationRequest request, @Nullable Upload candidate) {
        if (!request.compared().isEmpty()) {
            return "Which of the other arms, %d in all, do"
                    .formatted(request.compared().size());
        }
        return candidate == null
                ? "Can Surety find a policy that does"
                : "Does " + Findings.quote(candidate.name()) + " do";
    }

    private static String guardrail(Guardrail guardrail) {
        Double share = guardrail.relativeMargin();
        double margin = share != null ? share : requireNonNull(guardrail.margin());
        boolean rises = Boolean.TRUE.equals(guardrail.lowerIsBetter()) == (margin <= 0);
        Interval range = guardrail.range();
        return "Also, %s %s %s by %s %s.%s"
                .formatted(
                        guardrail.describe(),
                        margin <= 0 ? "may" : "must",
                        rises ? "rise" : "fall",
                        margin <= 0 ? "at most" : "more than",
                        share != null
                                ? PageText.exactPercent(Math.abs(margin)) + " of today's level"
                                : Figures.full(Math.abs(margin)),
                        range == null ? "" : " Its values can only lie from " + PageText.range(range) + ".");
    }

    private static Optional<String> chances(CertificationRequest request, StoredDataset log) {
        if (log.isRollout()) {
            return Optional.of("Each episode got the new policy at random, "
                    + (request.rolloutShare() == null
                            ? "with its own chance."
                            : "in a rollout to " + PageText.exactPercent(request.rolloutShare()) + "."));
        } else if (Boolean.TRUE.equals(request.evenSplit())) {
            return Optional.of("Each decision was drawn at random from the %s actions, with equal chances."
                    .formatted(Figures.count(log.actions())));
        } else if (Boolean.TRUE.equals(request.loggedByBaseline()) || request.loggingPolicyId() != null) {
            return Optional.of((request.loggingPolicyId() == null ? "The baseline" : "The logging policy")
                    + " made the logged decisions.");
        }
        return log.keeps("propensity")
                ? Optional.of("The column %s holds the chance that each action had."
                        .formatted(Findings.quote(log.readAs("propensity"))))
                : Optional.empty();
    }
}
