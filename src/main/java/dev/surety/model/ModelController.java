package dev.surety.model;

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
@RequestMapping("/api/v1/models")
@Tag(name = "models", description = "Decision processes with a declared error.")
class ModelController extends UploadController<StoredModel, ModelResource> {

    private final ModelStore store;

    ModelController(ModelStore store) {
        super(store, ModelResource::of);
        this.store = store;
    }

    @PostMapping
    @Operation(
            operationId = "uploadModel",
            summary = "Upload a model",
            description =
                    "Columns: state, action, next_state, probability, reward and optionally error. CRAAM's names work too.")
    ResponseEntity<ModelResource> upload(
            HttpServletRequest request,
            @Valid @ParameterObject FileOptions options,
            @ParameterObject ModelMapping mapping)
            throws IOException {
        return receive(request, file -> store.receive(file, options, mapping));
    }
}
