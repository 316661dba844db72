package dev.surety.trial;

import dev.surety.access.Caller;
import dev.surety.certification.CertificationRequest;
import dev.surety.idempotency.IdempotencyKeys;
import dev.surety.job.JobWaiters;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.NameFilter;
import dev.surety.platform.web.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import java.net.URI;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

@RestController
@RequestMapping("/api/v1/trials")
@Tag(name = "trials", description = "Add each day's log until the answer is clear, and keep watching afterwards.")
class TrialController {
    private final TrialService trials;
    private final JobWaiters waiters;

    TrialController(TrialService trials, JobWaiters waiters) {
        this.trials = trials;
        this.waiters = waiters;
    }

    @Schema(description = "The next rows of a trial, as a dataset that was read like its others.")
    record BatchRequest(@NotNull String datasetId) {}

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(
            operationId = "startTrial",
            summary = "Start a trial",
            description =
                    "A certification request without data, with a candidate and the ranges. candidateSawData is false by default. If it is true, only rows dated after the start are taken.")
    @Parameter(
            in = ParameterIn.HEADER,
            name = IdempotencyKeys.HEADER,
            schema = @Schema(type = "string"),
            description = "A retry with the same key and request gives the first trial.")
    ResponseEntity<Trial> start(@Valid @RequestBody CertificationRequest request) {
        Trial trial = trials.start(request, null, null);
        return ResponseEntity.created(URI.create("/api/v1/trials/" + trial.id()))
                .body(trial);
    }

    @PostMapping("/{id}/batches")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(
            operationId = "addBatch",
            summary = "Add a batch",
            description = "Rows that the trial has had already, or that lie before its last, are refused.")
    @Parameter(
            in = ParameterIn.HEADER,
            name = IdempotencyKeys.HEADER,
            schema = @Schema(type = "string"),
            description = "A retry with the same key and dataset is not refused, and counts once.")
    Trial add(@PathVariable String id, @Valid @RequestBody BatchRequest batch) {
        return trials.add(id, batch.datasetId());
    }

    @GetMapping("/{id}")
    @Operation(operationId = "getTrial", summary = "Get a trial, or wait for its batches")
    DeferredResult<Trial> get(
            @PathVariable String id,
            @Parameter(description = "Wait up to this many seconds for the batches. More than 600 counts as 600.")
                    @RequestParam(defaultValue = "0")
                    int wait) {
        Caller caller = Caller.current();
        return waiters.await(() -> caller.call(() -> trials.get(id)), Trial::unfinishedJobs, JobWaiters.patience(wait));
    }

    @GetMapping
    @Operation(operationId = "listTrials", summary = "List trials")
    Listing<Trial> list(@Valid @ParameterObject NameFilter filter, @Valid @ParameterObject Paging paging) {
        return trials.list(filter, paging);
    }

    @PostMapping("/{id}/close")
    @Operation(
            operationId = "closeTrial",
            summary = "End a trial",
            description = "Its certificate stands, and so does a proof of harm.")
    Trial close(@PathVariable String id) {
        return trials.close(id);
    }

    @PostMapping("/{id}/lift")
    @Operation(
            operationId = "liftTrialBlock",
            summary = "Lift the block that a harmful trial put on its policy",
            description = "Needs the scope admin.")
    Trial lift(@PathVariable String id) {
        return trials.lift(id);
    }
}
