package dev.surety.policy;

import dev.surety.upload.FileOptions;
import dev.surety.upload.UploadController;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.Valid;
import java.io.IOException;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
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
            description = "Columns: state, action and optionally probability.")
    ResponseEntity<PolicyResource> upload(
            HttpServletRequest request,
            @Valid @ParameterObject FileOptions options,
            @ParameterObject PolicyMapping mapping)
            throws IOException {
        return receive(request, file -> store.receive(file, options, mapping));
    }
}
