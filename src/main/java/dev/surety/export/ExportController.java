package dev.surety.export;

import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.internal.export.Deployment;
import dev.surety.internal.export.ExploringLogger;
import dev.surety.internal.export.FlagdExport;
import dev.surety.internal.export.SourceColumns;
import dev.surety.internal.export.SqlExport;
import dev.surety.internal.ingest.log.LogShape;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.error.InvalidRequestException;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import dev.surety.upload.DownloadFormat;
import dev.surety.upload.Upload;
import dev.surety.upload.UploadStore;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "policies")
class ExportController {
    /** An export is held as a few copies of its text while it is written, and its size is limited. */
    private static final long WORKING_BYTES_PER_ROW = 20_000;

    private static final long MOST_WORKING_BYTES = 128 << 20;

    private final PolicyStore policies;
    private final DatasetStore datasets;
    private final HeapBudget memory;

    ExportController(PolicyStore policies, DatasetStore datasets, HeapBudget memory) {
        this.policies = policies;
        this.datasets = datasets;
        this.memory = memory;
    }

    @GetMapping("/api/v1/policies/{id}/export")
    @Operation(
            operationId = "exportPolicy",
            summary = "Export a policy in the form in which it runs",
            description =
                    "It yields each decision's action and propensity, and can assign a rollout or explore. What cannot be exported faithfully is refused.")
    @ApiResponse(
            responseCode = "200",
            description = "The export, which begins with the digests that it was made from.",
            content =
                    @Content(
                            mediaType = "application/octet-stream",
                            schema = @Schema(type = "string", format = "binary")))
    void export(@PathVariable String id, @ParameterObject ExportRequest request, HttpServletResponse response)
            throws IOException {
        ExportRequest.Format format = request.chosenFormat();
        Deployment.Options options = request.options();
        StoredPolicy policy = policies.get(id);
        StoredPolicy baseline = find("baselinePolicyId", request.baselinePolicyId(), policies);
        StoredDataset dataset = find("datasetId", request.datasetId(), datasets);
        try (HeapBudget.Lease lease = memory.lease()) {
            for (StoredPolicy each : baseline == null ? List.of(policy) : List.of(policy, baseline)) {
                lease.grow(
                        policies.bytesToLoad(each) + Math.min(MOST_WORKING_BYTES, WORKING_BYTES_PER_ROW * each.rows()));
            }
            Deployment deployment = new Deployment(
                    policies.load(policy),
                    baseline == null ? null : policies.load(baseline),
                    dataset == null ? null : columnsOf(dataset),
                    options);
            switch (format) {
                case SQL ->
                    DownloadFormat.SQL.send(
                            SqlExport.of(deployment, request.chosenDialect(), request.chosenTable()),
                            policy.name(),
                            response);
                case FLAGD -> DownloadFormat.JSON.send(FlagdExport.of(deployment), policy.name() + ".flagd", response);
                case RULES ->
                    DownloadFormat.canonical(ExploringLogger.fileOf(deployment), policy.name() + "-logger", response);
            }
        }
    }

    private static <E extends Upload> @Nullable E find(String parameter, @Nullable String id, UploadStore<E, ?> store) {
        String given = StringUtils.stripToNull(id);
        return given == null
                ? null
                : store.find(given)
                        .orElseThrow(() -> new InvalidRequestException(
                                parameter, "There is no %s with this id.".formatted(store.kind())));
    }

    private static SourceColumns columnsOf(StoredDataset dataset) {
        LogShape shape = dataset.shape();
        return new SourceColumns(
                dataset.sha256(),
                dataset.parameters(),
                dataset.reading().columns(),
                shape.features(),
                Boolean.TRUE.equals(shape.naIsLabel()),
                shape.naByColumn(),
                dataset.reading().firstRows().stream()
                        .map(row -> row.getOrDefault("state", ""))
                        .toList());
    }
}
