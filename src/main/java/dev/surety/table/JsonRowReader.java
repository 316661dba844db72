package dev.surety.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads JSON Lines, or a JSON array of objects. A first pass collects the keys, since any row may leave some out. */
final class JsonRowReader implements RowReader {

    private final JsonFactory factory;
    private final Map<String, Integer> keys = new LinkedHashMap<>();
    private final JsonParser parser;
    private boolean array;
    private boolean headed;

    JsonRowReader(SpooledFile spool, Limits limits) {
        factory = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .disable(TokenStreamFactory.Feature.INTERN_PROPERTY_NAMES)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxStringLength(Row.MOST_CHARS)
                        .build())
                .build();
        try (JsonParser first = open(spool)) {
            guarded(first, () -> {
                collectKeys(first, limits);
                return true;
            });
        }
        parser = open(spool);
    }

    @Override
    public boolean next(Row row) {
        if (!headed) {
            headed = true;
            row.begin(1);
            keys.keySet().forEach(row::add);
            return true;
        }
        return guarded(parser, () -> {
            if (!nextObject(parser)) {
                return false;
            }
            row.begin(parser.currentTokenLocation().getLineNr());
            String[] cells = new String[keys.size()];
            for (String key = parser.nextName(); key != null; key = parser.nextName()) {
                int cell = requireNonNull(keys.get(key));
                if (cells[cell] != null) {
                    throw BadTableException.at(row.line(), key, "The row has this key twice.");
                }
                parser.nextToken();
                cells[cell] = text();
            }
            Arrays.stream(cells).forEach(cell -> row.add(requireNonNullElse(cell, "")));
            return true;
        });
    }

    @Override
    public String format() {
        return array ? "JSON array" : "JSON Lines";
    }

    @Override
    public void close() {
        parser.close();
    }

    private JsonParser open(SpooledFile spool) {
        return factory.createParser(ObjectReadContext.empty(), spool.file());
    }

    private void collectKeys(JsonParser first, Limits limits) {
        while (nextObject(first)) {
            for (int depth = 1; depth > 0; ) {
                JsonToken token = first.nextToken();
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
                if (depth > limits.jsonDepth()) {
                    throw BadTableException.pastLimit("levels of JSON nesting", limits.jsonDepth(), "json-depth");
                }
                if (depth == 1 && token == JsonToken.PROPERTY_NAME) {
                    keys.putIfAbsent(first.currentName(), keys.size());
                }
                if (keys.size() > limits.columns()) {
                    throw BadTableException.pastLimit("columns", limits.columns(), "columns");
                }
            }
        }
    }

    private boolean nextObject(JsonParser source) {
        JsonToken token = source.nextToken();
        while (token == JsonToken.END_ARRAY
                || (token == JsonToken.START_ARRAY && source.streamReadContext().getNestingDepth() == 1)) {
            array = true;
            token = source.nextToken();
        }
        if (token != null && token != JsonToken.START_OBJECT) {
            throw BadTableException.at(
                    source.currentTokenLocation().getLineNr(), null, "Each row must be a JSON object.");
        }
        return token != null;
    }

    /** A nested value becomes compact JSON with sorted keys, and an array of one number becomes that number. */
    private String text() {
        JsonToken token = parser.currentToken();
        if (!token.isStructStart()) {
            return token == JsonToken.VALUE_NULL ? "" : parser.getString();
        }
        List<String> parts = new ArrayList<>();
        long length = 0;
        while (!parser.nextToken().isStructEnd()) {
            String key = "";
            if (token == JsonToken.START_OBJECT) {
                key = quoted(parser.currentName()) + ":";
                parser.nextToken();
            }
            boolean string = parser.currentToken() == JsonToken.VALUE_STRING;
            String part = key + (string ? quoted(text()) : LabelRules.normalise(text()));
            length += part.length() + 1;
            if (length > Row.MOST_CHARS) {
                throw BadTableException.at(
                        parser.currentLocation().getLineNr(), null, "A nested value is too long to be a cell.");
            }
            parts.add(part);
        }
        if (token == JsonToken.START_OBJECT) {
            return parts.stream().sorted().collect(joining(",", "{", "}"));
        }
        return parts.size() == 1 && !parts.get(0).startsWith("\"") ? parts.get(0) : "[" + String.join(",", parts) + "]";
    }

    private static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    private static boolean guarded(JsonParser source, BooleanSupplier step) {
        try {
            return step.getAsBoolean();
        } catch (JacksonException e) {
            TokenStreamLocation at = source.currentLocation();
            throw BadTableException.at(
                    at.getLineNr(),
                    null,
                    "The JSON is malformed at character %d: %s"
                            .formatted(at.getColumnNr(), e.getOriginalMessage().replaceAll("\\p{Cntrl}", "?")));
        }
    }
}
