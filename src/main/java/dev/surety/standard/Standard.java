package dev.surety.standard;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Guardrail;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/** One version of a standard, with its defaults filled in. */
public record Standard(UUID id, int version, StandardTerms terms, String createdBy, Instant createdAt) {
    public String name() {
        return terms.name();
    }

    public Map<String, String> columns() {
        return requireNonNull(terms.columns());
    }

    public List<Guardrail> guardrails() {
        return requireNonNull(terms.guardrails());
    }

    public Optional<Duration> oldestData() {
        return terms.oldestData();
    }

    /** Returns warnings about what the standard leaves to the teams that it is meant to bind. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (!columns().containsKey("reward")) {
            warnings.add("columns does not pin reward, so a team may choose the outcome.");
        }
        if ((terms.returnKind().looksAhead() || !terms.returnKind().isWholeEpisode())
                && !columns().keySet().containsAll(List.of("episode", "terminal"))) {
            warnings.add("columns does not pin both episode and terminal, so a team may choose where episodes end.");
        }
        if (!columns().containsKey("state")) {
            warnings.add("columns does not pin state, so a table's labels may stand for any column.");
        }
        List<String> free = Stream.of("action", "propensity", "count", "unit")
                .filter(parameter -> !columns().containsKey(parameter))
                .toList();
        if (!free.isEmpty()) {
            warnings.add("columns does not pin " + String.join(", ", free)
                    + ", so a team may name any column for each. Pin one to an empty value to rule it out.");
        }
        if (terms.rewardRange() == null) {
            warnings.add("There is no rewardRange, so a team may declare one that is too narrow.");
        }
        return warnings;
    }

    /** Returns the request, with the standard's terms wherever it states none. */
    CertificationRequest fill(CertificationRequest request) {
        Map<String, @Nullable Object> fields = new HashMap<>();
        fields.put("standardVersion", version);
        fields.put("discount", ObjectUtils.firstNonNull(request.discount(), terms.discount()));
        fields.put("horizon", ObjectUtils.firstNonNull(request.horizon(), terms.horizon()));
        fields.put(
                "eachDecision",
                request.returnKind().eachDecision() || terms.returnKind().eachDecision());
        fields.put("per", ObjectUtils.firstNonNull(request.per(), terms.per()));
        fields.put("rewardRange", ObjectUtils.firstNonNull(request.rewardRange(), terms.rewardRange()));
        fields.put("returnRange", ObjectUtils.firstNonNull(request.returnRange(), terms.returnRange()));
        fields.put("confidence", ObjectUtils.firstNonNull(request.confidence(), terms.confidence()));
        fields.put(
                "initialDistribution",
                ObjectUtils.isEmpty(request.initialDistribution())
                        ? terms.initialDistribution()
                        : request.initialDistribution());
        fields.put("waive", ObjectUtils.isEmpty(request.waive()) ? terms.waive() : request.waive());
        if (request.margin() == null && request.relativeMargin() == null) {
            fields.put("margin", terms.margin());
            fields.put("relativeMargin", terms.relativeMargin());
        }
        List<Guardrail> own = requireNonNullElse(Guardrail.normalised(request.guardrails()), List.of());
        fields.put(
                "guardrails",
                Stream.concat(
                                own.stream(),
                                guardrails().stream()
                                        .filter(wanted -> own.stream().noneMatch(wanted::isAbout)))
                        .toList());
        return request.with(fields);
    }
}
