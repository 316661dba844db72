package dev.surety.access;

import static java.util.Objects.requireNonNullElse;

import dev.surety.platform.Ids;
import dev.surety.platform.error.ForbiddenException;
import dev.surety.platform.error.NotFoundException;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "access", description = "Keys, the audit trail and backups.")
class AccessController {

    private final ApiKeyStore keys;
    private final AuditTrail audit;

    AccessController(ApiKeyStore keys, AuditTrail audit) {
        this.keys = keys;
        this.audit = audit;
    }

    @Schema(description = "A key to make.")
    record KeyRequest(
            @Schema(example = "deploy-pipeline")
            @NotNull
            @Pattern(regexp = "^[^\\x00-\\x1F\\x7F]{1,100}$", message = "must be 1 to 100 printable characters")
            String name,

            @NotEmpty List<@NotNull Scope> scopes,

            @Schema(description = "The caller's own by default. Only the operator may name another.")
            @Pattern(
                    regexp = Caller.TEAM_NAME,
                    message = "must be 1 to 64 letters, digits, points, dashes or underscores")
            @Nullable
            String team) {}

    @PostMapping("/keys")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(
            operationId = "createKey",
            summary = "Make an API key",
            description = "Once any key exists, every request needs one.")
    ApiKeyStore.ApiKey create(@Valid @RequestBody KeyRequest request) {
        Caller caller = Caller.current();
        String team = requireNonNullElse(request.team(), caller.team());
        if (!caller.operator() && !team.equals(caller.team())) {
            throw new ForbiddenException("team", "Only the operator can make another team's key.");
        }
        return keys.create(team, request.name(), Collections.max(request.scopes()));
    }

    @GetMapping("/keys")
    @Operation(operationId = "listKeys", summary = "List the team's keys, without their secrets")
    Listing<ApiKeyStore.ApiKey> keys(@Valid @ParameterObject Paging paging) {
        return paging.fetch(keys::list, key -> UUID.fromString(key.id()));
    }

    @PostMapping("/keys/{id}/revoke")
    @Operation(operationId = "revokeKey", summary = "Revoke a key, at once and on every node")
    ApiKeyStore.ApiKey revoke(@PathVariable String id) {
        return Ids.parse(id).flatMap(keys::revoke).orElseThrow(() -> NotFoundException.of("key", id));
    }

    @GetMapping("/audit")
    @Operation(operationId = "listAuditEvents", summary = "List who uploaded, certified, revoked and was allowed what")
    Listing<AuditTrail.AuditEvent> audit(@Valid @ParameterObject Paging paging) {
        return paging.fetch(audit::list, event -> UUID.fromString(event.id()));
    }
}
