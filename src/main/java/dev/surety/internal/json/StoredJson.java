package dev.surety.internal.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.json.JsonMapper;

/** JSON as it is kept in the database. It has a mapper of its own, so that no web setting changes what is stored. */
public final class StoredJson {

    private static final JsonMapper MAPPER = JsonMapper.builder()
            .changeDefaultPropertyInclusion(inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
            .build();

    private StoredJson() {}

    public static String write(Object value) {
        return MAPPER.writeValueAsString(value);
    }

    public static <T> T read(String json, Class<T> type) {
        return MAPPER.readValue(json, type);
    }

    /** Reads an object whose fields are all text, in the order of their names. */
    public static Map<String, String> readTexts(String json) {
        Map<String, String> texts = new TreeMap<>();
        MAPPER.readTree(json).forEachEntry((name, value) -> texts.put(name, value.asString()));
        return texts;
    }
}
