package dev.surety.forecast;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Interval;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.Valid;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import org.jspecify.annotations.Nullable;

@Schema(
        description =
                "The gain that is hoped for, and either a log of today's policy or its mean. An unknown field is an error.",
        example = """
        {"baselineMean": 0.04, "relativeGain": 0.1, "rewardRange": {"min": 0, "max": 1}}""")
public record ForecastRequest(
        @Schema(description = "The gain for each episode, averaged over all of them. Give this or relativeGain.")
        @DecimalMin("-1e100")
        @DecimalMax("1e100")
        @Nullable
        Double gain,

        @Schema(description = "The gain as a share of the baseline's return, which must be positive.")
        @DecimalMin("-1")
        @DecimalMax("1000")
        @Nullable
        Double relativeGain,

        @Valid @NotNull Interval rewardRange,

        @Schema(description = "The margin that the rollout will be certified with. 0 by default.")
        @DecimalMin("-1e100")
        @DecimalMax("1e100")
        @Nullable
        Double margin,

        @Schema(description = "The share of the episodes that will get the candidate. 0.5 by default.")
        @DecimalMin(value = "0", inclusive = false)
        @DecimalMax(value = "1", inclusive = false)
        @Nullable
        Double rolloutShare,

        @Schema(description = "0.95 by default.")
        @DecimalMin("0.5")
        @DecimalMax(value = "1", inclusive = false)
        @Nullable
        Double confidence,

        @Schema(description = "The wanted chance of an ACCEPT, if the gain is real. 0.9 by default.")
        @DecimalMin("0.5")
        @DecimalMax(value = "1", inclusive = false)
        @Nullable
        Double power,

        @Schema(description = "Without a log: the mean return of an episode today.")
        @DecimalMin("-1e100")
        @DecimalMax("1e100")
        @Nullable
        Double baselineMean,

        @Schema(
                description =
                        "Without a log: that return's. By default the largest that the range allows, which is right for a conversion.")
        @DecimalMin("0")
        @DecimalMax("1e100")
        @Nullable
        Double standardDeviation,

        @Schema(description = "A log of today's policy. Only its episodes that followed the baseline are read.")
        @Nullable
        String datasetId,

        @Schema(description = "With a log: the policy that runs today.") @Nullable
        String baselinePolicyId,

        @Schema(description = "With a log: the policy to try.") @Nullable
        String candidatePolicyId,

        @Schema(description = "As in a certification.") @Min(1) @Max(CertificationRequest.LONGEST_HORIZON) @Nullable
        Integer horizon,

        @Schema(description = "As in a certification.") @DecimalMin("0") @DecimalMax("1") @Nullable
        Double discount,

        @Schema(
                description =
                        "Whether the rollout will feed a trial, which may look at any time and needs more. False by default.")
        @Nullable
        Boolean trial) {}
