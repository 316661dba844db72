package dev.surety.internal.format.json;

import dev.surety.internal.format.row.NestedText;
import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.Spool;
import dev.surety.table.BadTableException;
import dev.surety.table.LabelRules;
import dev.surety.table.Limits;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** One pass over a file of JSON objects, which follow each other or stand in an array. */
public final class JsonSource implements Closeable {

    private final JsonParser parser;
    private final Limits limits;
    private boolean array;
    private int objectDepth;

    public JsonSource(Spool spool, Limits limits, int longestString) {
        this.limits = limits;
        this.parser = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .disable(TokenStreamFactory.Feature.INTERN_PROPERTY_NAMES)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxStringLength(longestString)
                        .build())
                .build()
                .createParser(ObjectReadContext.empty(), spool.file());
    }

    public JsonParser parser() {
        return parser;
    }

    boolean isArray() {
        return array;
    }

    public long line() {
        return parser.currentTokenLocation().getLineNr();
    }

    public boolean nextObject() {
        JsonToken token = parser.nextToken();
        while (token == JsonToken.END_ARRAY || (token == JsonToken.START_ARRAY && depth() == 1)) {
            array = true;
            token = parser.nextToken();
        }
        if (token != null && token != JsonToken.START_OBJECT) {
            throw BadTableException.at(line(), null, "Each row must be a JSON object.");
        }
        objectDepth = depth();
        return token != null;
    }

    /** Passes over the current value. */
    public void skip() {
        for (int open = parser.currentToken().isStructStart() ? 1 : 0; open > 0; ) {
            requireShallow();
            JsonToken token = parser.nextToken();
            open += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        }
    }

    /** Returns the current value as a cell. */
    public String cell() {
        return parser.currentToken() == JsonToken.VALUE_STRING
                        || parser.currentToken().isNumeric()
                ? parser.getString()
                : NestedText.cell(json());
    }

    /** Runs a step of the reading, and says where the JSON is malformed if it is. */
    public <T> T guarded(Supplier<T> step) {
        try {
            return step.get();
        } catch (JacksonException e) {
            TokenStreamLocation at = parser.currentLocation();
            throw BadTableException.at(
                    at.getLineNr(),
                    null,
                    "The JSON is malformed at character %d: %s"
                            .formatted(at.getColumnNr(), e.getOriginalMessage().replaceAll("\\p{Cntrl}", "?")));
        }
    }

    @Override
    public void close() {
        parser.close();
    }

    private String json() {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.VALUE_STRING) {
            return NestedText.quoted(parser.getString());
        } else if (!token.isStructStart()) {
            return LabelRules.normalise(parser.getString());
        }
        requireShallow();
        List<String> parts = new ArrayList<>();
        long length = 0;
        while (!parser.nextToken().isStructEnd()) {
            String key = null;
            if (token == JsonToken.START_OBJECT) {
                key = parser.currentName();
                parser.nextToken();
            }
            String value = parser.currentToken().isStructStart() ? LabelRules.normalise(json()) : json();
            String part = key == null ? value : NestedText.member(key, value);
            length += part.length() + 1;
            if (length > Row.MOST_CHARS) {
                throw NestedText.tooLong(line());
            }
            parts.add(part);
        }
        return token == JsonToken.START_OBJECT ? NestedText.object(parts) : NestedText.array(parts);
    }

    private void requireShallow() {
        if (depth() - objectDepth >= limits.jsonDepth()) {
            throw BadTableException.pastLimit("levels of JSON nesting", limits.jsonDepth(), "json-depth");
        }
    }

    private int depth() {
        return parser.streamReadContext().getNestingDepth();
    }
}
