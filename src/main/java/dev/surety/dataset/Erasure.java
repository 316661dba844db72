package dev.surety.dataset;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Schema(description = "Who erased a dataset's rows, when and why.")
public record Erasure(
        String reason,
        String by,
        Instant at,

        @Schema(
                description =
                        "The team's datasets that are known to hold some of the same rows. Only in the answer to an erasure.")
        @Nullable
        List<String> rowsRemainIn) {}
