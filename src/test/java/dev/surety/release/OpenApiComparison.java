package dev.surety.release;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Finds what a client of a released OpenAPI document would miss in the served one. Additions pass. */
final class OpenApiComparison {

    /** Which way a schema travels decides whether a field may become required, or may cease to be. */
    private enum Use {
        REQUEST,
        RESPONSE
    }

    private final JsonNode released;
    private final JsonNode served;
    private final Set<String> comparedSchemas = new HashSet<>();
    private final List<String> breaks = new ArrayList<>();

    private OpenApiComparison(JsonNode released, JsonNode served) {
        this.released = released;
        this.served = served;
    }

    static List<String> breaks(JsonNode released, JsonNode served) {
        OpenApiComparison comparison = new OpenApiComparison(released, served);
        released.get("paths")
                .forEachEntry((route, methods) -> methods.forEachEntry((method, operation) -> comparison.operation(
                        method + " " + route,
                        operation,
                        served.path("paths").path(route).path(method))));
        released.at("/components/schemas")
                .propertyNames()
                .forEach(name -> comparison.remains("schema " + name, served.at("/components/schemas/" + name)));
        return comparison.breaks.stream().distinct().toList();
    }

    private void operation(String where, JsonNode before, JsonNode after) {
        if (!remains(where, after)) {
            return;
        }
        same(where, "operationId", before, after);
        parameters(where, parametersByName(before), parametersByName(after));
        staysOptional(where + " body", before.path("requestBody"), after.path("requestBody"));
        content(where + " body", before.path("requestBody"), after.path("requestBody"), Use.REQUEST);
        before.path("responses").forEachEntry((status, response) -> {
            JsonNode now = after.path("responses").path(status);
            if (remains(where + " response " + status, now)) {
                content(where + " response " + status, response, now, Use.RESPONSE);
            }
        });
    }

    private void parameters(String where, Map<String, JsonNode> before, Map<String, JsonNode> after) {
        JsonNode missing = MissingNode.getInstance();
        before.forEach((name, parameter) -> {
            JsonNode now = after.getOrDefault(name, missing);
            if (remains(where + " " + name, now)) {
                schema(where + " " + name, parameter.path("schema"), now.path("schema"), Use.REQUEST);
            }
        });
        after.forEach((name, now) -> staysOptional(where + " " + name, before.getOrDefault(name, missing), now));
    }

    private void content(String where, JsonNode before, JsonNode after, Use use) {
        before.path("content").forEachEntry((mediaType, media) -> {
            JsonNode now = after.path("content").path(mediaType);
            if (remains(where + " " + mediaType, now)) {
                schema(where + " " + mediaType, media.path("schema"), now.path("schema"), use);
            }
        });
    }

    private void schema(String where, JsonNode before, JsonNode after, Use use) {
        if (before.isMissingNode() || !remains(where, after)) {
            return;
        }
        // Generated clients name their classes after the schemas, so another reference is another type.
        List.of("$ref", "type", "format").forEach(key -> same(where, key, before, after));
        if (before.has("$ref")) {
            String pointer = before.get("$ref").asString().substring(1);
            if (comparedSchemas.add(use + pointer)) {
                String name = pointer.substring(pointer.lastIndexOf('/') + 1);
                schema("schema " + name, released.at(pointer), served.at(pointer), use);
            }
            return;
        }
        onlyIn(before, after, "enum").forEach(constant -> breaks.add(where + " constant " + constant + " is gone"));
        if (use == Use.REQUEST) {
            onlyIn(after, before, "required").forEach(field -> breaks.add(where + "." + field + " became required"));
        } else {
            onlyIn(before, after, "required").forEach(field -> breaks.add(where + "." + field + " became optional"));
        }
        before.path("properties")
                .forEachEntry((field, type) -> schema(
                        where + "." + field, type, after.path("properties").path(field), use));
        for (String element : List.of("items", "additionalProperties")) {
            schema(where + " " + element, before.path(element), after.path(element), use);
        }
    }

    private boolean remains(String where, JsonNode after) {
        if (after.isMissingNode()) {
            breaks.add(where + " is gone");
        }
        return !after.isMissingNode();
    }

    private void same(String where, String key, JsonNode before, JsonNode after) {
        if (!before.path(key).equals(after.path(key))) {
            breaks.add("%s changed its %s from %s to %s".formatted(where, key, before.get(key), after.get(key)));
        }
    }

    private void staysOptional(String where, JsonNode before, JsonNode after) {
        if (after.path("required").asBoolean(false) && !before.path("required").asBoolean(false)) {
            breaks.add(where + " became required");
        }
    }

    private static List<String> onlyIn(JsonNode one, JsonNode other, String key) {
        Set<JsonNode> others = other.path(key).valueStream().collect(Collectors.toSet());
        return one.path(key)
                .valueStream()
                .filter(value -> !others.contains(value))
                .map(JsonNode::asString)
                .toList();
    }

    private static Map<String, JsonNode> parametersByName(JsonNode operation) {
        Map<String, JsonNode> byName = new TreeMap<>();
        for (JsonNode parameter : operation.path("parameters")) {
            byName.put(
                    parameter.get("in").asString() + " parameter "
                            + parameter.get("name").asString(),
                    parameter);
        }
        return byName;
    }
}
