package dev.surety.dataset;

import dev.surety.upload.ReadingReport;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

@Schema(name = "Dataset", description = "A log of decisions.")
record DatasetResource(
        @Schema(description = "Absent after a dry run.") @Nullable
        String id,

        @Schema(example = "march-export") String name,

        @Schema(description = "The SHA-256 of the bytes that /content returns.")
        String sha256,

        @Schema(example = "15406") long transitions,

        @Schema(description = "0 for counts that do not show where episodes begin.", example = "162")
        long episodes,

        @Schema(description = "Not counting the labels of terminal states.", example = "25")
        int states,

        @Schema(example = "4") int actions,

        @Schema(description = "How numeric columns were cut into states.", example = "age:30,50") @Nullable
        String bins,

        @Schema(description = "Whether the file's structure says that every row, or unit, is a whole episode.")
        boolean oneStep,

        @Schema(
                description =
                        "What the columns that are not kept show against a premise. Each is among the warnings too.")
        List<FindingBody> findings,

        @Schema(description = "What was known before the action. Rules read these.")
        List<String> features,

        @Schema(description = "Further outcomes.") List<String> metrics,

        @Schema(description = "What outside policies would have done.")
        List<String> scores,

        @Schema(description = "The parameters that it was read with. Certificates repeat them.")
        Map<String, String> parameters,

        @Schema(description = "The SQL that gave the rows, as the uploader's word.") @Nullable
        String query,

        @Schema(description = "The last decision's date, if the log has dates.") @Nullable
        Instant dataUntil,

        List<String> warnings,
        ReadingReport reading,

        @Schema(description = "Present once its rows are gone.") @Nullable
        Erasure erasure,

        Instant createdAt) {

    static DatasetResource of(StoredDataset dataset) {
        return of(dataset, dataset.erasure());
    }

    static DatasetResource of(StoredDataset dataset, @Nullable Erasure erasure) {
        ReadingReport reading = dataset.reading();
        return new DatasetResource(
                dataset.publicId(),
                dataset.name(),
                dataset.sha256(),
                dataset.transitions(),
                dataset.episodes(),
                dataset.states(),
                dataset.actions(),
                dataset.bins(),
                dataset.oneStep(),
                dataset.findings().stream()
                        .map(each -> FindingBody.of(each.finding()))
                        .toList(),
                dataset.shape().features(),
                dataset.shape().metrics(),
                dataset.shape().scores(),
                dataset.parameters(),
                dataset.query(),
                dataset.shape().dataUntil(),
                reading.warnings(),
                reading,
                erasure,
                dataset.createdAt());
    }
}
