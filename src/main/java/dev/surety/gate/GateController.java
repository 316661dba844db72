package dev.surety.gate;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.surety.access.Authenticator;
import dev.surety.platform.web.ExceptionTranslator;
import io.micrometer.core.instrument.MeterRegistry;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import java.util.Map;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/gate")
@Tag(name = "gate", description = "For deployment pipelines.")
class GateController {

    private final Gate gate;
    private final Authenticator authenticator;
    private final MeterRegistry metrics;

    GateController(Gate gate, Authenticator authenticator, MeterRegistry metrics) {
        this.gate = gate;
        this.authenticator = authenticator;
        this.metrics = metrics;
    }

    @JsonIgnoreProperties(ignoreUnknown = true)
    @Schema(description = "Flagger's webhook payload. Its other fields are ignored.")
    record FlaggerRequest(
            @Schema(description = "The terms of GET /gate, and the key as apiKey.") @NotNull
            Map<String, String> metadata) {}

    @GetMapping
    @Operation(
            operationId = "askGate",
            summary = "Ask whether a policy may be deployed",
            description = "Whatever the decision, a caller with access gets 200.")
    ResponseEntity<GateAnswer> ask(@ParameterObject GateCriteria terms, HttpServletRequest request) {
        return respond(gate.ask(terms), request);
    }

    @PostMapping("/flagger")
    @Operation(
            operationId = "askGateAsFlagger",
            summary = "The gate as a Flagger webhook",
            description = "200 for ALLOW, and 403 for everything else.")
    ResponseEntity<GateAnswer> flagger(@Valid @RequestBody FlaggerRequest hook, HttpServletRequest request) {
        return respond(
                authenticator
                        .identify(hook.metadata().get("apiKey"))
                        .map(caller -> caller.call(() -> gate.ask(GateCriteria.of(hook.metadata()))))
                        .orElse(GateAnswer.deny("metadata.apiKey must hold a valid key.")),
                request);
    }

    @ExceptionHandler
    ResponseEntity<GateAnswer> failClosed(Exception e, HttpServletRequest request) {
        return respond(GateAnswer.deny(ExceptionTranslator.explain(e)), request);
    }

    /**
     * Returns the HTTP status for an answer: 403 for a POST that is not allowed, and otherwise 200. Argo Rollouts reads
     * the body, and passes one that is not JSON. Flagger, which posts, reads only the status.
     */
    static HttpStatus statusOf(GateAnswer answer, HttpServletRequest request) {
        return request.getMethod().equals("POST") && answer.decision() != GateAnswer.Decision.ALLOW
                ? HttpStatus.FORBIDDEN
                : HttpStatus.OK;
    }

    private ResponseEntity<GateAnswer> respond(GateAnswer answer, HttpServletRequest request) {
        metrics.counter("surety.gate.decisions", "decision", answer.decision().name())
                .increment();
        return ResponseEntity.status(statusOf(answer, request))
                .contentType(MediaType.APPLICATION_JSON)
                .body(answer);
    }
}
