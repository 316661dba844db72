package dev.surety.policy;

import dev.surety.internal.canonical.PolicyKind;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.export.SqlCase;
import dev.surety.upload.FileOptions;
import dev.surety.upload.UploadController;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.Valid;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/policies")
@Tag(name = "policies", description = "Baselines, candidates and certified policies.")
class PolicyController extends UploadController<StoredPolicy, PolicyResource> {

    private final PolicyStore store;

    PolicyController(PolicyStore store) {
        super(store, PolicyResource::of);
        this.store = store;
    }

    @PostMapping
    @Operation(
            operationId = "uploadPolicy",
            summary = "Upload a policy",
            description =
                    "Columns: action, optionally probability, and state for a table or when for rules. With neither, it is one rule for everyone.")
    ResponseEntity<PolicyResource> upload(
            HttpServletRequest request,
            @Valid @ParameterObject FileOptions options,
            @ParameterObject PolicyMapping mapping)
            throws IOException {
        return receive(request, file -> store.receive(file, options, mapping));
    }

    @PostMapping("/external")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(operationId = "declareExternalPolicy", summary = "Declare a model that Surety cannot run")
    ResponseEntity<PolicyResource> declare(@Valid @RequestBody ExternalPolicyRequest request) {
        StoredPolicy policy = store.declare(request);
        return ResponseEntity.created(URI.create("/api/v1/policies/" + policy.id()))
                .body(PolicyResource.of(policy));
    }

    @Override
    protected Optional<String> asSql(StoredPolicy policy) {
        return policy.kind() == PolicyKind.RULES
                ? Optional.of(store.using(policy, rules -> SqlCase.of((Rules) rules)))
                : Optional.empty();
    }
}
