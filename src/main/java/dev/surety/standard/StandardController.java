package dev.surety.standard;

import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import io.swagger.v3.oas.annotations.Operation;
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
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/standards")
@Tag(name = "standards", description = "The questions that approvers want answered.")
class StandardController {
    private final StandardStore standards;

    StandardController(StandardStore standards) {
        this.standards = standards;
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(
            operationId = "setStandard",
            summary = "Write a standard, or its next version",
            description = "Needs the scope admin.")
    ResponseEntity<StandardResource> add(@Valid @RequestBody StandardTerms terms) {
        Standard standard = standards.add(terms);
        return ResponseEntity.created(URI.create("/api/v1/standards/" + standard.name()))
                .body(StandardResource.of(standard));
    }

    @GetMapping
    @Operation(operationId = "listStandards", summary = "List the newest version of each standard")
    Listing<StandardResource> list(@Valid @ParameterObject Paging paging) {
        return standards.list(paging).map(StandardResource::of);
    }

    @GetMapping("/{name}")
    @Operation(operationId = "getStandard", summary = "Get a standard's newest version")
    StandardResource get(@PathVariable String name) {
        return StandardResource.of(standards.get(name));
    }

    @GetMapping("/{name}/versions")
    @Operation(operationId = "listStandardVersions", summary = "List a standard's versions")
    Listing<StandardResource> versions(@PathVariable String name, @Valid @ParameterObject Paging paging) {
        return standards.versions(name, paging).map(StandardResource::of);
    }
}
