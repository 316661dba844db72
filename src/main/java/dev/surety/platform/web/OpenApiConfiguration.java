package dev.surety.platform.web;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.jackson.ModelResolver;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.Paths;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import io.swagger.v3.oas.models.tags.Tag;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The parts of the OpenAPI document that no single route owns. */
@Configuration(proxyBeanMethods = false)
class OpenApiConfiguration {
    private static final int MOST_POSITIONAL_PARAMETERS = 4;

    static {
        // A generator then makes one named type of each enum.
        ModelResolver.enumsAsRef = true;
    }

    @Bean
    OpenAPI openApi() {
        return new OpenAPI()
                .info(
                        new Info()
                                .title("Surety")
                                .version("1")
                                .description(
                                        "Upload a log and the policy that runs today, ask for a certification, and get a policy, a verdict and a loss bound."))
                .schemaRequirement(
                        "key",
                        new SecurityScheme()
                                .type(SecurityScheme.Type.HTTP)
                                .scheme("bearer")
                                .description("An API key or an OIDC token. A service without keys needs none."))
                .addSecurityItem(new SecurityRequirement().addList("key"))
                .addServersItem(new Server().url("/"));
    }

    @Bean
    OpenApiCustomizer forGeneratedClients() {
        return api -> {
            ModelConverters.getInstance().readAll(ProblemBody.class).forEach(api.getComponents()::addSchemas);
            api.getComponents().getSchemas().values().forEach(OpenApiConfiguration::neverNull);
            api.getPaths().values().stream()
                    .flatMap(path -> path.readOperations().stream())
                    .forEach(OpenApiConfiguration::complete);
            sort(api);
        };
    }

    /**
     * Marks the required fields in the OpenAPI document. A record's component is required unless it is marked nullable,
     * so the document cannot drift from the types.
     */
    @Bean
    ModelConverter requiredUnlessNullable() {
        return (type, context, chain) -> {
            Schema<?> schema = chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
            Class<?> raw = rawClass(type);
            if (schema != null && raw.isRecord()) {
                Schema<?> model = schema.get$ref() == null
                        ? schema
                        : context.getDefinedModels().get(StringUtils.substringAfterLast(schema.get$ref(), "/"));
                if (model != null && model.getProperties() != null) {

                    model.setRequired(Arrays.stream(raw.getRecordComponents())
                            .filter(component -> !component.getAnnotatedType().isAnnotationPresent(Nullable.class))
                            .map(RecordComponent::getName)
                            .toList());
                }
            }
            return schema;
        };
    }

    private static void complete(Operation operation) {
        Content problem = new Content()
                .addMediaType("application/problem+json", new MediaType().schema(new Schema<>().$ref("Problem")));
        operation
                .getResponses()
                .addApiResponse(
                        "4XX",
                        new ApiResponse()
                                .description("The request was refused, and nothing was stored.")
                                .content(problem))
                .addApiResponse(
                        "5XX",
                        new ApiResponse()
                                .description("The service or its database failed.")
                                .content(problem));
        List<Parameter> parameters = requireNonNullElse(operation.getParameters(), List.of());
        parameters.forEach(parameter -> neverNull(parameter.getSchema()));
        if (parameters.size() > MOST_POSITIONAL_PARAMETERS) {
            // Gives a builder in place of a long row of nulls.
            operation.addExtension("x-group-parameters", true);
        }
    }

    /**
     * Removes the nullable mark from a schema and its properties. A field or parameter may be absent, and is never
     * null.
     */
    private static void neverNull(Schema<?> schema) {
        schema.setNullable(null);
        if (schema.getProperties() != null) {
            schema.getProperties().values().forEach(OpenApiConfiguration::neverNull);
        }
    }

    /**
     * Sorts the paths, schemas and tags, which have no order of their own, so that the committed document is stable.
     */
    private static void sort(OpenAPI api) {
        Paths paths = new Paths();
        paths.putAll(new TreeMap<>(api.getPaths()));
        api.paths(paths)
                .getComponents()
                .setSchemas(new TreeMap<>(api.getComponents().getSchemas()));
        api.setTags(api.getTags().stream()
                .sorted(Comparator.comparing(Tag::getName))
                .toList());
    }

    private static Class<?> rawClass(AnnotatedType type) {
        return Json.mapper().constructType(type.getType()).getRawClass();
    }
}
