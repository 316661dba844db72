package dev.surety.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/** The files that {@code PinRelease} wrote for one release. */
public record PinnedRelease(Path folder) {

    /** The collections whose items have a route of their own. */
    public static final List<String> RESOURCES = List.of("certifications", "datasets", "models", "policies");

    /** The collections that can only be listed. */
    public static final List<String> RECORDS = List.of("keys", "audit");

    static final PinnedRelease FIRST = new PinnedRelease(Path.of("src/test/resources/release-1"));

    /** @param request as it was sent, with the name as its idempotency key */
    public record Entry(String name, String team, String certificationId, String covers, Map<String, Object> request) {

        public String path() {
            return "certifications/" + certificationId;
        }

        public boolean warned() {
            return name.startsWith("warned-");
        }

        @Override
        public String toString() {
            return name;
        }
    }

    public record Keys(String note, Map<String, String> teams, String revoked) {}

    /** A team's items, each under the collection's name and its id. */
    public static Map<String, JsonNode> list(Api team, String collection) {
        JsonNode page = team.get(collection + "?limit=500").expect(200).json();
        assertThat(page.hasNonNull("nextCursor")).as("more than one page").isFalse();
        Map<String, JsonNode> items = new TreeMap<>();
        page.get("items")
                .forEach(item -> items.put(collection + "/" + item.get("id").asString(), item));
        return items;
    }

    public static String gateQuestion(JsonNode certification) {
        return "gate?policy=" + certification.at("/certificate/candidateSha256").asString() + "&baseline="
                + certification.at("/certificate/baselineSha256").asString();
    }

    List<Entry> manifest() {
        return List.of(Api.JSON.treeToValue(json("manifest.json"), Entry[].class));
    }

    Keys keys() {
        return Api.JSON.treeToValue(json("api-keys.json"), Keys.class);
    }

    Path evidence(Entry entry) {
        return file("evidence/" + entry.name() + ".zip");
    }

    JsonNode json(String name) {
        return Api.JSON.readTree(file(name));
    }

    Path file(String name) {
        return folder.resolve(name);
    }
}
