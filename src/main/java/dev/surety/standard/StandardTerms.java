package dev.surety.standard;

import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Guardrail;
import dev.surety.certification.Interval;
import dev.surety.certification.Per;
import dev.surety.certification.ReturnKind;
import dev.surety.dataset.LogMapping;
import dev.surety.engine.Guarantee;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.mdp.Refusal;
import dev.surety.table.Findings;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.Valid;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import tools.jackson.core.JacksonException;

/** Holds the terms that a standard lays down. This is stored as JSON, so fields may be added but never changed. */
@Schema(
        name = "StandardRequest",
        description = "The question that an approver wants answered. A name that is used again makes its next version.")
public record StandardTerms(
        @Schema(example = "pricing")
        @NotNull
        @Pattern(
                regexp = "^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$",
                message = "must be 1 to 64 letters, digits, points, hyphens and underscores")
        String name,

        @Schema(
                description =
                        "1 by default beside a horizon. Without it, a horizon or eachDecision, only logs of single decisions meet the standard.")
        @DecimalMin("0")
        @DecimalMax("1")
        @Nullable
        Double discount,

        @Schema(description = "A request must have this horizon. Without it, a request may have none.")
        @Min(1)
        @Max(CertificationRequest.LONGEST_HORIZON)
        @Nullable
        Integer horizon,

        @Schema(description = "Whether a request must ask about each decision. Otherwise it may not.") @Nullable
        Boolean eachDecision,

        @Valid @Nullable Per per,

        @Valid @Nullable Interval rewardRange,
        @Valid @Nullable Interval returnRange,

        @Schema(description = "Without it, the starts must come from the log.") @Size(max = 10_000) @Nullable
        Map<String, @NotNull Double> initialDistribution,

        @Schema(description = "0.95 by default.")
        @DecimalMin("0.5")
        @DecimalMax(value = "1", inclusive = false)
        @Nullable
        Double confidence,

        @Schema(description = "0 by default.") @DecimalMin("-1e100") @DecimalMax("1e100") @Nullable
        Double margin,

        @DecimalMin("-1") @DecimalMax("1000") @Nullable Double relativeMargin,
        @Size(max = Guardrail.MOST) @Nullable List<@NotNull @Valid Guardrail> guardrails,

        @Schema(description = "Those that will do. FINITE_SAMPLE by default.") @Nullable
        List<@NotNull Guarantee> guarantees,

        @Schema(description = "The findings that are waived. A request can waive no others.") @Nullable
        List<@NotNull FindingCode> waive,

        @Schema(description = "The greatest age of the log's last decision, as in 30d. The log must then have dates.")
        @Size(max = 50)
        @Nullable
        String maxDataAge,

        @Schema(
                description =
                        "On the same rows, and on this candidate in the 30 days before its certificate and since. Twice the risk by default.")
        @DecimalMin(value = "0", inclusive = false)
        @DecimalMax("1")
        @Nullable
        Double maxRiskSpent,

        @Schema(
                description =
                        "Upload parameters that the log must have been read with. A where, compute, outcomeWindow, observedUntil, mixedUnits or na that is not here is refused.")
        @Nullable
        Map<String, @NotNull @Size(max = 100_000) String> columns) {

    private static final List<String> PARAMETERS = Arrays.stream(LogMapping.class.getRecordComponents())
            .map(RecordComponent::getName)
            .filter(name -> !name.equals("query"))
            .toList();

    /** Validates the terms, and returns them with their defaults filled in and everything in its canonical spelling. */
    StandardTerms completed() {
        if (oldestData().filter(age -> age.isNegative() || age.isZero()).isPresent()) {
            throw new Refusal("maxDataAge", "It must be a duration above 0, as in 30d.");
        }
        if (margin != null && relativeMargin != null) {
            throw new Refusal("relativeMargin", "Give only one of margin and relativeMargin.");
        }
        Interval.toRange(rewardRange, "rewardRange");
        Interval.toRange(returnRange, "returnRange");
        Per.toRatio(per);
        oldestData();
        ReturnKind kind = returnKind();
        kind.requireAgreesWith(returnRange, requireNonNullElse(guardrails, List.of()));
        double level = requireNonNullElse(confidence, 0.95);
        BigDecimal risk = BigDecimal.ONE.subtract(BigDecimal.valueOf(level));
        if (maxRiskSpent != null && maxRiskSpent < risk.doubleValue()) {
            throw new Refusal("maxRiskSpent", "It is less than one test at this confidence spends.");
        }
        return new StandardTerms(
                name,
                kind.discount(),
                horizon,
                kind.eachDecision() ? true : null,
                per,
                rewardRange,
                returnRange,
                initialDistribution == null || initialDistribution.isEmpty() ? null : initialDistribution,
                level,
                relativeMargin == null ? requireNonNullElse(margin, 0.0) : null,
                relativeMargin,
                requireNonNullElse(Guardrail.normalised(guardrails), List.of()),
                guarantees == null || guarantees.isEmpty() ? List.of(Guarantee.FINITE_SAMPLE) : guarantees,
                requireNonNullElse(waive, List.of()),
                maxDataAge,
                requireNonNullElse(maxRiskSpent, risk.add(risk).doubleValue()),
                pinned());
    }

    public ReturnKind returnKind() {
        return ReturnKind.of(discount, horizon, eachDecision);
    }

    Optional<Duration> oldestData() {
        try {
            return Optional.ofNullable(maxDataAge).map(age -> DurationStyle.detectAndParse(age, ChronoUnit.SECONDS));
        } catch (IllegalArgumentException e) {
            throw new Refusal("maxDataAge", "It must be a duration, as in 30d.");
        }
    }

    private Map<String, String> pinned() {
        Map<String, String> given = requireNonNullElse(columns, Map.of());
        given.keySet().stream()
                .filter(key -> !PARAMETERS.contains(key))
                .findFirst()
                .ifPresent(key -> {
                    throw new Refusal(
                            "columns",
                            "There is no upload parameter %s. There are: %s."
                                    .formatted(Findings.quote(key), String.join(", ", PARAMETERS)));
                });
        try {
            Map<String, String> pinned = LogMapping.of(given).parameters();
            given.keySet().forEach(key -> pinned.putIfAbsent(key, ""));
            return pinned;
        } catch (JacksonException e) {
            throw new Refusal(
                    "columns",
                    "episodeEnd must be TERMINAL or TRUNCATED, unitReward SUM or MEAN, mixedUnits FIRST or DROP, and na LABEL or NULL.");
        }
    }
}
