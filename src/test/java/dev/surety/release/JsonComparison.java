package dev.surety.release;

import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Finds where an answer no longer says what a released one said. An object may gain fields, and nothing else changes. */
final class JsonComparison {

    private JsonComparison() {}

    static List<String> losses(JsonNode released, JsonNode current) {
        List<String> losses = new ArrayList<>();
        compare("", released, current, losses);
        return losses;
    }

    private static void compare(String pointer, JsonNode released, JsonNode current, List<String> losses) {
        if (released.isObject() && current.isObject()) {
            released.forEachEntry((field, value) -> compare(pointer + "/" + field, value, current.path(field), losses));
        } else if (released.isArray() && current.isArray() && released.size() == current.size()) {
            for (int i = 0; i < released.size(); i++) {
                compare(pointer + "/" + i, released.get(i), current.get(i), losses);
            }
        } else if (!released.equals(current)) {
            losses.add(pointer + " was " + released + ", and is " + (current.isMissingNode() ? "gone" : current));
        }
    }
}
