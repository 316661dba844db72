package dev.surety.internal.archive;

import dev.surety.internal.message.NewerReleaseException;
import dev.surety.table.Findings;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.exc.InvalidFormatException;
import tools.jackson.databind.exc.UnrecognizedPropertyException;
import tools.jackson.databind.json.JsonMapper;

/** Reads signed JSON into records. A field or a constant that a record lacks could change the claim, so it is never skipped. */
public final class StrictJson {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private StrictJson() {}

    /**
     * Parses JSON, and refuses what is not valid.
     *
     * @param what names the JSON in a message, as in "The plan"
     */
    public static JsonNode parse(byte[] bytes, String what) {
        try {
            return JSON.readTree(bytes);
        } catch (JacksonException e) {
            throw new UnsoundEvidenceException(what + " is not valid JSON.");
        }
    }

    /**
     * Converts JSON strictly to a type.
     *
     * @throws NewerReleaseException for a field or an enum constant that this release does not know
     * @throws UnsoundEvidenceException for a value of another type, or a missing one that is not {@link Nullable}
     */
    public static <T> T read(JsonNode json, Class<T> type, String what) {
        try {
            T value = JSON.treeToValue(json, type);
            requireComplete(value, what);
            return value;
        } catch (UnrecognizedPropertyException e) {
            throw new NewerReleaseException("the field " + Findings.quote(e.getPropertyName()));
        } catch (JacksonException e) {
            if (e instanceof InvalidFormatException format
                    && format.getTargetType().isEnum()) {
                throw new NewerReleaseException("the value " + Findings.quote(String.valueOf(format.getValue())));
            }
            throw new UnsoundEvidenceException(what + " has a missing or malformed field.");
        }
    }

    private static void requireComplete(@Nullable Object value, String what) {
        if (value == null) {
            throw new UnsoundEvidenceException(what + " lacks a value that it needs.");
        } else if (value instanceof List<?> list) {
            list.forEach(each -> requireComplete(each, what));
        } else if (value instanceof Record) {
            for (RecordComponent component : value.getClass().getRecordComponents()) {
                Object part = valueOf(component, value);
                if (part != null || !component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                    requireComplete(part, what);
                }
            }
        }
    }

    private static @Nullable Object valueOf(RecordComponent component, Object record) {
        try {
            Method accessor = component.getAccessor();
            accessor.setAccessible(true);
            return accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("A record's accessor failed in " + record.getClass(), e);
        }
    }
}
