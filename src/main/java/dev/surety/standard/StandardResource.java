package dev.surety.standard;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.Guardrail;
import dev.surety.certification.Interval;
import dev.surety.certification.Per;
import dev.surety.engine.Guarantee;
import dev.surety.engine.advice.FindingCode;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

@Schema(name = "Standard", description = "One version of an approver's question. It never changes.")
record StandardResource(
        String id,
        String name,
        int version,
        @Nullable Double discount,
        @Nullable Integer horizon,
        @Nullable Boolean eachDecision,
        @Nullable Per per,
        @Nullable Interval rewardRange,
        @Nullable Interval returnRange,
        @Nullable Map<String, Double> initialDistribution,
        double confidence,
        @Nullable Double margin,
        @Nullable Double relativeMargin,
        List<Guardrail> guardrails,
        List<Guarantee> guarantees,
        List<FindingCode> waive,
        @Nullable String maxDataAge,
        double maxRiskSpent,
        Map<String, String> columns,

        @Schema(description = "What it leaves to the teams.")
        List<String> warnings,

        String createdBy,
        Instant createdAt) {

    static StandardResource of(Standard standard) {
        StandardTerms terms = standard.terms();
        return new StandardResource(
                standard.id().toString(),
                terms.name(),
                standard.version(),
                terms.discount(),
                terms.horizon(),
                terms.eachDecision(),
                terms.per(),
                terms.rewardRange(),
                terms.returnRange(),
                terms.initialDistribution(),
                requireNonNull(terms.confidence()),
                terms.margin(),
                terms.relativeMargin(),
                standard.guardrails(),
                requireNonNull(terms.guarantees()),
                requireNonNull(terms.waive()),
                terms.maxDataAge(),
                requireNonNull(terms.maxRiskSpent()),
                standard.columns(),
                standard.warnings(),
                standard.createdBy(),
                standard.createdAt());
    }
}
