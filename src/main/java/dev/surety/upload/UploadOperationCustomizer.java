package dev.surety.upload;

import dev.surety.idempotency.IdempotencyKeys;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.BinarySchema;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.HeaderParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.springdoc.core.customizers.OperationCustomizer;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.method.HandlerMethod;

/** Completes the OpenAPI description of the shared upload routes. */
@Component
class UploadOperationCustomizer implements OperationCustomizer {

    @Override
    public Operation customize(Operation operation, HandlerMethod handler) {
        if (!(handler.createWithResolvedBean().getBean() instanceof UploadController<?, ?> controller)) {
            return operation;
        }
        String kind = controller.kind();
        String kinds = kind.replaceFirst("y$", "ie") + "s";
        UnaryOperator<String> named = text -> text.replace("{kind}", kind)
                .replace("{kinds}", kinds)
                .replace("{Kind}", StringUtils.capitalize(kind))
                .replace("{Kinds}", StringUtils.capitalize(kinds));
        operation.operationId(named.apply(operation.getOperationId())).summary(named.apply(operation.getSummary()));
        PostMapping post = handler.getMethodAnnotation(PostMapping.class);
        if (post != null && post.value().length == 0) {
            operation.requestBody(new RequestBody()
                    .required(true)
                    .description("The file, as one part or as the whole body.")
                    .content(file()));
            operation.addParametersItem(new HeaderParameter()
                    .name(IdempotencyKeys.HEADER)
                    .description("A retry with the same key and content gives the first upload.")
                    .schema(new StringSchema()));
            ApiResponse answer = operation.getResponses().get("200");
            if (answer != null) {
                answer.description("A dry run: nothing was stored, and there is no id.");
                operation
                        .getResponses()
                        .addApiResponse(
                                "201", new ApiResponse().description("Stored.").content(answer.getContent()));
            }
        }
        return operation;
    }

    /** Generators take the first form, and some of them would send a raw file's name in place of its content. */
    private static Content file() {
        Schema<?> part = new BinarySchema()
                .description("CSV, TSV, JSON, Parquet, xlsx, or a log of Vowpal Wabbit or RLlib, plain or compressed.");
        return new Content()
                .addMediaType(
                        "multipart/form-data",
                        new MediaType()
                                .schema(new ObjectSchema()
                                        .addProperty("file", part)
                                        .addRequiredItem("file")))
                .addMediaType("application/octet-stream", new MediaType().schema(new BinarySchema()));
    }
}
