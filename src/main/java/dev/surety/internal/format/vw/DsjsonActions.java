package dev.surety.internal.format.vw;

import dev.surety.internal.message.Message;
import dev.surety.table.Findings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Follows the actions that DSJSON events offer. A label gives only a position in {@code _multi}, which another event may fill differently. */
final class DsjsonActions {
    static final String COLUMN = "action_features";

    /** Bounds the memory where an action's features differ in every event. */
    private static final int MOST_KNOWN_CHARS = 100_000;

    private static final JsonMapper JSON = JsonMapper.builder().build();

    private final Findings findings;
    private final boolean warns;
    private final Map<String, Integer> placeOfName = new HashMap<>();
    private final Map<Integer, Integer> idAtPlace = new HashMap<>();
    private List<String> names = List.of();
    private String lastOffer = "";
    private int knownChars;
    private boolean warned;

    /**
     * Creates the reader of a DSJSON file's actions.
     *
     * @param warns whether the positions are taken for the actions
     */
    DsjsonActions(Findings findings, boolean warns) {
        this.findings = findings;
        this.warns = warns;
    }

    /**
     * Returns the name of the action at a position from 1: its id if it has one, and else its features. It is empty if there is none.
     *
     * @param context the event's {@code c}, or its {@code _multi}
     */
    String nameAt(int position, String context, long line) {
        if (!warned && (lastOffer.isEmpty() || !context.contains(lastOffer))) {
            read(context, line);
        }
        return position >= 1 && position <= names.size() ? names.get(position - 1) : "";
    }

    private void read(String context, long line) {
        JsonNode offer = offerIn(context);
        lastOffer = offer.isArray() ? "\"_multi\":" + offer : "";
        names = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        // A list of one action has become that action in the cell.
        for (JsonNode action : offer.isObject() ? List.of(offer) : offer) {
            JsonNode id = action.has("_tag") ? action.path("_tag") : action.at("/i/id");
            String name = id.isValueNode() ? id.asString() : action.toString();
            int place = names.size();
            boolean moved = seen.add(name) && placeOfName.getOrDefault(name, place) != place;
            boolean replaced =
                    id.isValueNode() && idAtPlace.computeIfAbsent(place, fresh -> name.hashCode()) != name.hashCode();
            if (knownChars < MOST_KNOWN_CHARS && placeOfName.putIfAbsent(name, place) == null) {
                knownChars += name.length();
            }
            names.add(name);
            if (warns && (moved || replaced)) {
                warned = true;
                findings.advise(
                        "_multi",
                        () -> Message.of(
                                "An action is a position in _multi, and line %s has other actions at those positions than an earlier event. "
                                        + "So one label stands for several actions. Read the actions themselves with %s.",
                                line, Message.parameter("action", COLUMN)));
                return;
            }
        }
    }

    private static JsonNode offerIn(String context) {
        if (!context.startsWith("[") && !context.contains("_multi")) {
            return JSON.missingNode();
        }
        try {
            JsonNode parsed = JSON.readTree(context);
            return parsed.isArray() ? parsed : parsed.path("_multi");
        } catch (JacksonException e) {
            // A context that is plain text offers no actions.
            return JSON.missingNode();
        }
    }
}
