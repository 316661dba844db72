package dev.surety.upload;

import dev.surety.platform.error.MalformedRequestException;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import dev.surety.table.StoredContent;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartRequest;
import org.springframework.web.util.WebUtils;

/**
 * The routes that every kind of upload has. {@link UploadOperationCustomizer} puts the kind's name into their descriptions.
 *
 * @param <E> its entity
 * @param <R> its resource
 */
public abstract class UploadController<E extends Upload, R> {

    private static final Set<String> LABEL_COLUMNS = Set.of(
            "episode",
            "state",
            "action",
            "next_state",
            "when",
            "artifact_sha256",
            "action_column",
            "probability_column");

    private final UploadStore<E, ?> store;
    private final Function<E, R> view;

    protected UploadController(UploadStore<E, ?> store, Function<E, R> view) {
        this.store = store;
        this.view = view;
    }

    @GetMapping
    @Operation(operationId = "list{Kinds}", summary = "List {kinds}")
    public Listing<R> list(@Valid @ParameterObject Paging paging) {
        return store.list(paging).map(view);
    }

    @GetMapping("/{id}")
    @Operation(operationId = "get{Kind}", summary = "Get a {kind}'s summary")
    public R get(@PathVariable String id) {
        return view.apply(store.get(id));
    }

    @GetMapping("/{id}/content")
    @Operation(
            operationId = "get{Kind}Content",
            summary = "Download a {kind}'s canonical CSV",
            description = "Its sha256 is the digest of exactly these bytes.")
    @ApiResponse(
            responseCode = "200",
            description = "The table.",
            content = @Content(mediaType = "text/csv", schema = @Schema(type = "string", format = "binary")))
    public void content(@PathVariable String id, HttpServletResponse response) throws IOException {
        E upload = store.get(id);
        try (InputStream content = store.content(upload)) {
            response.setContentLengthLong(store.contentLength(upload));
            content.transferTo(DownloadFormat.CSV.begin(upload.name(), response));
        }
    }

    @GetMapping("/{id}/download")
    @Operation(
            operationId = "download{Kind}",
            summary = "Download a {kind} as CSV, JSON or xlsx",
            description =
                    "In this CSV, a label that a spreadsheet would run as a formula has an apostrophe in front. Rules also download as a SQL CASE.")
    @ApiResponse(
            responseCode = "200",
            description = "The table.",
            content =
                    @Content(
                            mediaType = "application/octet-stream",
                            schema = @Schema(type = "string", format = "binary")))
    public void download(
            @PathVariable String id,
            @Parameter(
                            schema =
                                    @Schema(
                                            allowableValues = {"csv", "json", "xlsx", "sql"},
                                            defaultValue = "csv"))
                    @RequestParam(defaultValue = "csv")
                    String format,
            HttpServletResponse response)
            throws IOException {
        E upload = store.get(id);
        DownloadFormat chosen = DownloadFormat.parse(format);
        if (chosen == DownloadFormat.SQL) {
            chosen.send(asSql(upload).orElseThrow(DownloadFormat::notRules), upload.name(), response);
            return;
        }
        try (InputStream content = store.content(upload)) {
            chosen.send(StoredContent.of(content, LABEL_COLUMNS), upload.name(), upload.rows(), response);
        }
    }

    protected Optional<String> asSql(E upload) {
        return Optional.empty();
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(
            operationId = "delete{Kind}",
            summary = "Delete a {kind}",
            description = "Answers 409 while a certification uses it.")
    public void delete(@PathVariable String id) {
        store.delete(store.get(id));
    }

    /** Hands the request's file, raw or multipart, to the receiver, and answers with what that made of it. */
    protected ResponseEntity<R> receive(HttpServletRequest request, Function<InputStream, E> receiver)
            throws IOException {
        store.admit(request.getContentLengthLong());
        E upload;
        try (InputStream file = file(request)) {
            upload = receiver.apply(file);
        }
        return upload.publicId() == null
                ? ResponseEntity.ok(view.apply(upload))
                : ResponseEntity.created(URI.create(request.getRequestURI() + "/" + upload.id()))
                        .body(view.apply(upload));
    }

    String kind() {
        return store.kind();
    }

    private InputStream file(HttpServletRequest request) throws IOException {
        MultipartRequest multipart = WebUtils.getNativeRequest(request, MultipartRequest.class);
        if (multipart == null) {
            return store.arriving(CloseShieldInputStream.wrap(request.getInputStream()));
        }
        List<MultipartFile> files = multipart.getMultiFileMap().values().stream()
                .flatMap(List::stream)
                .toList();
        if (files.size() != 1) {
            throw new MalformedRequestException(
                    "The multipart body holds " + files.size() + " files. It must hold exactly one.");
        }
        return files.get(0).getInputStream();
    }
}
