package dev.surety.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.release.JavaApi;
import dev.surety.release.PinnedRelease;
import dev.surety.release.PinnedRelease.Entry;
import dev.surety.support.Api;
import dev.surety.support.Jar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.assertj.core.api.SoftAssertions;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.util.RawValue;

/**
 * Records what a released jar stores and answers, for the tests of {@code dev.surety.release}. Ids, times and keys differ
 * on each run, so a release is pinned once.
 *
 * <pre>./mvnw verify -Dbench='PinRelease FOLDER' -Dbench.jvm=-Dsurety.jar=RELEASED_JAR</pre>
 */
public final class PinRelease {

    static final String REVOKED = "revoked";

    private static final String OPERATOR_KEY = "throwaway-operator-key-of-the-fixtures";
    private static final List<String> TEAMS = List.of("pricing", "retention");

    private final Path folder;
    private final Api operator;
    private final Map<String, String> teamKeys = new TreeMap<>();
    private final SoftAssertions coverage = new SoftAssertions();

    private PinRelease(Path folder, Api service) {
        this.folder = folder;
        this.operator = service.with("Authorization", "Bearer " + OPERATOR_KEY);
    }

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        String jar = System.getProperty("surety.jar");
        assertThat(jar).as("-Dsurety.jar, the released jar").isNotNull();
        assertThat(folder).as("A pinned release is never rewritten").doesNotExist();
        Files.createDirectories(folder.resolve("evidence"));
        Path scratch = Files.createTempDirectory("surety-pin");
        try (Jar service = Jar.start(scratch.resolve("data"), "512m", "--surety.access.admin-key=" + OPERATOR_KEY)) {
            new PinRelease(folder, service.api()).pinService();
            Files.write(folder.resolve("java-api.txt"), JavaApi.ofJar(Path.of(jar), scratch.resolve("jar")));
        } finally {
            FileUtils.deleteQuietly(scratch.toFile());
        }
    }

    private void pinService() throws IOException {
        makeKeys();
        List<ReleaseCase> cases = ReleaseCases.all();
        List<Entry> manifest = new ArrayList<>();
        for (int i = 0; i < cases.size(); i++) {
            if (i == cases.size() / 2) {
                operator.post("signing-keys/rotate", "").expect(200);
            }
            // The teams take turns, except that cases on one log must share a team for their risks to add up.
            ReleaseCase next = cases.get(i);
            manifest.add(certify(next, TEAMS.get(next.name().startsWith("uploaded-") ? 0 : i % TEAMS.size())));
        }
        coverage.assertAll();
        writeJson("manifest.json", manifest);
        writeJson("gate-answers.json", gateAnswers(manifest));
        writeJson("answers.json", answers());
        writeJson("signing-keys.json", operator.get("signing-keys").expect(200).json());
        writeJson("openapi.json", operator.get("/v3/api-docs").expect(200).json());
        Files.write(folder.resolve("backup.zip"), body(operator, "backup"));
    }

    private void makeKeys() throws IOException {
        TEAMS.forEach(team -> teamKeys.put(team, makeKey(team).get("key").asString()));
        JsonNode revoked = makeKey(TEAMS.get(0));
        team(TEAMS.get(0))
                .post("keys/" + revoked.get("id").asString() + "/revoke", "")
                .expect(200);
        writeJson(
                "api-keys.json",
                new PinnedRelease.Keys(
                        "These keys, and the private signing key in backup.zip, are throwaway test keys. Never trust them.",
                        teamKeys,
                        revoked.get("key").asString()));
    }

    private JsonNode makeKey(String team) {
        return operator.postJson("keys", Map.of("name", "fixture", "team", team, "scopes", List.of("admin")))
                .expect(201)
                .json();
    }

    private Entry certify(ReleaseCase wanted, String teamName) throws IOException {
        Api team = team(teamName);
        Map<String, Object> request = wanted.upload(team);
        JsonNode certification = team.with("Idempotency-Key", wanted.name()).certify(request);
        String id = certification.get("id").asString();
        JsonNode certificate = certification.get("certificate");
        Entry entry = new Entry(wanted.name(), teamName, id, wanted.covers(), request);
        wanted.expected()
                .forEach((pointer, text) -> coverage.assertThat(
                                certificate.at(pointer).toString())
                        .as("%s of %s: %s", pointer, wanted.name(), certificate.get("reason"))
                        .contains((String) text));
        coverage.assertThat(!certificate.get("warnings").isEmpty())
                .as("Whether %s has warnings: %s", wanted.name(), certificate.get("warnings"))
                .isEqualTo(entry.warned());
        if (wanted.name().equals(REVOKED)) {
            team.postJson(entry.path() + "/revoke", Map.of("reason", "The log held test traffic."))
                    .expect(200);
        }
        Files.write(folder.resolve("evidence/" + wanted.name() + ".zip"), body(team, entry.path() + "/evidence"));
        return entry;
    }

    /** Leaves out the warned certificates: what the gate makes of a warning is not promised. */
    private Map<String, Map<String, JsonNode>> gateAnswers(List<Entry> manifest) {
        Map<String, Map<String, JsonNode>> byName = new LinkedHashMap<>();
        for (Entry entry : manifest) {
            if (!entry.warned()) {
                Api team = team(entry.team());
                String question =
                        PinnedRelease.gateQuestion(team.get(entry.path()).json());
                Map<String, JsonNode> answers = new LinkedHashMap<>();
                for (String terms :
                        List.of("", "&guarantees=FINITE_SAMPLE,CONDITIONAL,ASYMPTOTIC", "&minConfidence=0.99")) {
                    answers.put(
                            question + terms,
                            team.get(question + terms).expect(200).json());
                }
                byName.put(entry.name(), answers);
            }
        }
        return byName;
    }

    /** Each answer takes one line, which keeps the file small. */
    private Map<String, Map<String, RawValue>> answers() {
        Map<String, Map<String, RawValue>> byTeam = new TreeMap<>();
        for (String name : TEAMS) {
            Api team = team(name);
            Map<String, RawValue> answers = new TreeMap<>();
            for (String collection : PinnedRelease.RESOURCES) {
                PinnedRelease.list(team, collection)
                        .keySet()
                        .forEach(path -> answers.put(
                                path, new RawValue(team.get(path).expect(200).text())));
            }
            for (String collection : PinnedRelease.RECORDS) {
                PinnedRelease.list(team, collection)
                        .forEach((path, item) -> answers.put(path, new RawValue(item.toString())));
            }
            byTeam.put(name, answers);
        }
        return byTeam;
    }

    private Api team(String name) {
        return operator.with("Authorization", "Bearer " + teamKeys.get(name));
    }

    private void writeJson(String file, Object value) throws IOException {
        Files.writeString(
                folder.resolve(file), Api.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n");
    }

    private static byte[] body(Api caller, String path) {
        return caller.get(path).expect(200).response().body();
    }
}
