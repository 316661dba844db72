package dev.surety.dataset;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.internal.canonical.ModelTable;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.platform.error.ConflictException;
import dev.surety.upload.DownloadFormat;
import dev.surety.upload.FileOptions;
import dev.surety.upload.UploadController;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/datasets")
@Tag(name = "datasets", description = "Logs of decisions.")
class DatasetController extends UploadController<StoredDataset, DatasetResource> {

    private static final String SAFE_CSV =
            "In this CSV, a label that a spreadsheet would run as a formula has an apostrophe in front.";

    private final DatasetStore store;
    private final LoggedPolicies loggedPolicies;
    private final DatasetEraser eraser;

    DatasetController(DatasetStore store, LoggedPolicies loggedPolicies, DatasetEraser eraser) {
        super(store, DatasetResource::of);
        this.eraser = eraser;
        this.store = store;
        this.loggedPolicies = loggedPolicies;
    }

    @PostMapping
    @Operation(
            operationId = "uploadDataset",
            summary = "Upload a log",
            description =
                    "Columns: action and reward, and optionally state, episode, step, time, next_state, terminal, truncated, propensity and count.")
    ResponseEntity<DatasetResource> upload(
            HttpServletRequest request,
            @Valid @ParameterObject FileOptions options,
            @ParameterObject LogMapping mapping)
            throws IOException {
        return receive(request, file -> store.receive(file, options, mapping));
    }

    @GetMapping("/{id}/policy")
    @Operation(
            operationId = "getLoggedPolicy",
            summary = "Download the logged action frequencies",
            description = "For teams without a baseline table. As a baseline it makes the guarantee CONDITIONAL.")
    @ApiResponse(
            responseCode = "200",
            description = "A policy.",
            content = @Content(mediaType = "text/csv", schema = @Schema(type = "string", format = "binary")))
    void policy(@PathVariable String id, HttpServletResponse response) {
        StoredDataset dataset = store.get(id);
        DownloadFormat.canonical(loggedPolicy(dataset), dataset.name() + "-policy", response);
    }

    @GetMapping("/{id}/model")
    @Operation(
            operationId = "getEstimatedModel",
            summary = "Download the estimated model",
            description =
                    "Observed frequencies, mean rewards and each row's L1 error at 95% confidence. The state (end) stands for ending, "
                            + "and (other) for states in which the log never acts. As a model, both would be terminal.")
    @ApiResponse(
            responseCode = "200",
            description = "A model.",
            content = @Content(mediaType = "text/csv", schema = @Schema(type = "string", format = "binary")))
    void model(@PathVariable String id, HttpServletResponse response) {
        StoredDataset dataset = store.get(id);
        DownloadFormat.canonical(estimatedModel(dataset), dataset.name() + "-model", response);
    }

    @GetMapping("/{id}/policy/download")
    @Operation(
            operationId = "downloadLoggedPolicy",
            summary = "Download the logged action frequencies for a spreadsheet",
            description = SAFE_CSV)
    @ApiResponse(
            responseCode = "200",
            description = "The table.",
            content =
                    @Content(
                            mediaType = "application/octet-stream",
                            schema = @Schema(type = "string", format = "binary")))
    void downloadLoggedPolicy(
            @PathVariable String id,
            @Parameter(
                            schema =
                                    @Schema(
                                            allowableValues = {"csv", "json", "xlsx"},
                                            defaultValue = "csv"))
                    @RequestParam(defaultValue = "csv")
                    String format,
            HttpServletResponse response)
            throws IOException {
        StoredDataset dataset = store.get(id);
        DownloadFormat.parseTabular(format).send(loggedPolicy(dataset), dataset.name() + "-policy", response);
    }

    @GetMapping("/{id}/model/download")
    @Operation(
            operationId = "downloadEstimatedModel",
            summary = "Download the estimated model for a spreadsheet",
            description = SAFE_CSV)
    @ApiResponse(
            responseCode = "200",
            description = "The table.",
            content =
                    @Content(
                            mediaType = "application/octet-stream",
                            schema = @Schema(type = "string", format = "binary")))
    void downloadEstimatedModel(
            @PathVariable String id,
            @Parameter(
                            schema =
                                    @Schema(
                                            allowableValues = {"csv", "json", "xlsx"},
                                            defaultValue = "csv"))
                    @RequestParam(defaultValue = "csv")
                    String format,
            HttpServletResponse response)
            throws IOException {
        StoredDataset dataset = store.get(id);
        DownloadFormat.parseTabular(format).send(estimatedModel(dataset), dataset.name() + "-model", response);
    }

    @Schema(description = "Why rows are erased. It is kept, so it should name nobody.")
    record EraseRequest(
            @NotBlank @Size(max = 2000) @Pattern(regexp = "^[^\\x00]*$", message = "must not hold a NUL")
            String reason) {}

    @PostMapping("/{id}/erase")
    @Operation(
            operationId = "eraseDataset",
            summary = "Remove a log's rows for good",
            description =
                    "Needs the scope admin. Its certificates stay, and their evidence answers 410. Answers 409 while a job or a trial needs the rows.")
    DatasetResource erase(@PathVariable String id, @Valid @RequestBody EraseRequest request) {
        StoredDataset dataset = eraser.erase(id, request.reason());
        Erasure erasure = requireNonNull(dataset.erasure());
        return DatasetResource.of(
                dataset, new Erasure(erasure.reason(), erasure.by(), erasure.at(), eraser.othersWithRowsOf(dataset)));
    }

    private PolicyTable loggedPolicy(StoredDataset dataset) {
        return store.using(dataset, loaded -> loggedPolicies.handOut(dataset, loaded.log()));
    }

    private ModelTable estimatedModel(StoredDataset dataset) {
        return store.using(dataset, loaded -> new ModelTable(estimate(loaded.log())));
    }

    private static Model estimate(Log log) {
        if (Arrays.stream(log.reward()).anyMatch(Double::isNaN)) {
            throw new ConflictException(
                    "Some of this log's rewards are unknown, so it gives no model. Upload it with a value for them, as in coalesce(lead(x), 0).");
        }
        // The rows depend on neither the discount nor the start, which a table of counts could not give.
        String anyState =
                log.space().states().get(log.space().actingStates().findFirst().orElseThrow());
        Problem problem =
                Problem.of(log, log.frequencies(), null, new Declarations(0, null, null, Map.of(anyState, 1.0)));
        return Estimate.of(problem, Uncertainty.DEFAULT, 0.05).asModel();
    }
}
