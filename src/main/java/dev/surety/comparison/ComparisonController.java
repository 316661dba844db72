package dev.surety.comparison;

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
@RequestMapping("/api/v1/comparisons")
@Tag(name = "comparisons", description = "Every arm of a test against its control, at one risk in all.")
class ComparisonController {
    private final ComparisonSubmitter submitter;
    private final ComparisonService comparisons;
    private final JobWaiters waiters;

    ComparisonController(ComparisonSubmitter submitter, ComparisonService comparisons, JobWaiters waiters) {
        this.submitter = submitter;
        this.comparisons = comparisons;
        this.waiters = waiters;
    }

    @PostMapping
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(
            operationId = "compare",
            summary = "Ask for a comparison",
            description =
                    "A certification request with candidatePolicyIds, or with none for each of the log's other actions. Each candidate takes one place in the queue.")
    @Parameter(
            in = ParameterIn.HEADER,
            name = IdempotencyKeys.HEADER,
            schema = @Schema(type = "string"),
            description = "A retry with the same key and request gives the first comparison.")
    ResponseEntity<Comparison> submit(@Valid @RequestBody CertificationRequest request) {
        Comparison comparison = comparisons.get(submitter.submit(request).toString());
        return ResponseEntity.accepted()
                .location(URI.create("/api/v1/comparisons/" + comparison.id()))
                .body(comparison);
    }

    @GetMapping("/{id}")
    @Operation(operationId = "getComparison", summary = "Get a comparison, or wait for its end")
    DeferredResult<Comparison> get(
            @PathVariable String id,
            @Parameter(
                            description =
                                    "Wait up to this many seconds for all its jobs to end. More than 600 counts as 600.")
                    @RequestParam(defaultValue = "0")
                    int wait) {
        Caller caller = Caller.current();
        return waiters.await(
                () -> caller.call(() -> comparisons.get(id)), Comparison::unfinishedJobs, JobWaiters.patience(wait));
    }

    @GetMapping
    @Operation(operationId = "listComparisons", summary = "List comparisons")
    Listing<Comparison> list(@Valid @ParameterObject NameFilter filter, @Valid @ParameterObject Paging paging) {
        return comparisons.list(filter, paging);
    }

    @PostMapping("/{id}/cancel")
    @Operation(
            operationId = "cancelComparison",
            summary = "Stop a comparison's jobs",
            description = "The certificates that it has issued stand. Answers 409 if no job was left to stop.")
    Comparison cancel(@PathVariable String id) {
        return comparisons.cancel(id);
    }
}
