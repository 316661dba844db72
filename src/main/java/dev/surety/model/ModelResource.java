package dev.surety.model;

import dev.surety.engine.mdp.RewardPlacement;
import dev.surety.upload.ReadingReport;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Schema(name = "Model", description = "A decision process given as a table. A state without rows is terminal.")
record ModelResource(
        @Schema(description = "Absent after a dry run.") @Nullable
        String id,

        @Schema(example = "simulator") String name,

        @Schema(description = "The SHA-256 of the bytes that /content returns.")
        String sha256,

        @Schema(example = "25") int states,
        @Schema(example = "4") int actions,
        @Schema(example = "360") int transitions,

        @Schema(description = "What the rewards belong to. Absent if the upload did not declare it.") @Nullable
        RewardPlacement rewards,

        List<String> warnings,
        ReadingReport reading,
        Instant createdAt) {

    static ModelResource of(StoredModel model) {
        ReadingReport reading = model.reading();
        return new ModelResource(
                model.publicId(),
                model.name(),
                model.sha256(),
                model.states(),
                model.actions(),
                model.rows(),
                model.rewards(),
                reading.warnings(),
                reading,
                model.createdAt());
    }
}
