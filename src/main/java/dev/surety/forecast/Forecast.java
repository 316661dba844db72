package dev.surety.forecast;

import io.swagger.v3.oas.annotations.media.Schema;

@Schema(description = "How large a rollout must be. This is an estimate, and spends no risk.")
public record Forecast(
        @Schema(description = "In both arms together.", example = "74000")
        long episodesNeeded,

        @Schema(
                description =
                        "The share of the episodes in which the policies differ at some step. It is 1 without a log.")
        double shareAffected,

        String summary) {}
