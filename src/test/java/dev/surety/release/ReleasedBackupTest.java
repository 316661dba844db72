package dev.surety.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.release.PinnedRelease.Entry;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipFile;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class ReleasedBackupTest {

    private static final PinnedRelease RELEASE = PinnedRelease.FIRST;
    private static final JsonNode ANSWERS = RELEASE.json("answers.json");

    private static Node restored;

    @BeforeAll
    static void restore() {
        restored = Node.start(Postgres.freshDatabase(), "--surety.restore=" + RELEASE.file("backup.zip"));
    }

    @AfterAll
    static void stop() {
        restored.close();
    }

    static List<Entry> manifest() {
        return RELEASE.manifest();
    }

    static List<Entry> withoutWarnings() {
        return manifest().stream().filter(entry -> !entry.warned()).toList();
    }

    static Set<String> teams() {
        return RELEASE.keys().teams().keySet();
    }

    @ParameterizedTest
    @MethodSource("teams")
    void everyResourceKeepsEveryField(String team) {
        Api api = as(team);
        for (String collection : PinnedRelease.RESOURCES) {
            List<String> paths = releasedPaths(team, collection);
            assertThat(PinnedRelease.list(api, collection).keySet()).containsExactlyInAnyOrderElementsOf(paths);
            paths.forEach(path -> assertKept(
                    path, ANSWERS.get(team).get(path), api.get(path).expect(200).json()));
        }
    }

    @ParameterizedTest
    @MethodSource("teams")
    void theKeysAndTheAuditTrailAreKept(String team) {
        for (String collection : PinnedRelease.RECORDS) {
            Map<String, JsonNode> listed = PinnedRelease.list(as(team), collection);
            List<String> paths = releasedPaths(team, collection);
            assertThat(listed.keySet()).containsAll(paths);
            paths.forEach(path -> assertKept(path, ANSWERS.get(team).get(path), listed.get(path)));
        }
    }

    @ParameterizedTest
    @MethodSource("teams")
    void everyUploadsContentMatchesItsReleasedDigest(String team) {
        for (String collection : List.of("datasets", "models", "policies")) {
            for (String path : releasedPaths(team, collection)) {
                assertThat(DigestUtils.sha256Hex(body(as(team), path + "/content")))
                        .as(path)
                        .isEqualTo(ANSWERS.get(team).get(path).get("sha256").asString());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("manifest")
    void anAttestationKeepsItsBytes(Entry entry) throws IOException {
        try (ZipFile archive = new ZipFile(RELEASE.evidence(entry).toFile())) {
            assertThat(archive.getInputStream(archive.getEntry("attestation.json")))
                    .hasBinaryContent(body(as(entry.team()), entry.path() + "/attestation"));
        }
    }

    @ParameterizedTest
    @MethodSource("manifest")
    void evidenceDownloadedNowVerifies(Entry entry, @TempDir Path folder) throws IOException {
        Path archive = Files.write(folder.resolve("evidence.zip"), body(as(entry.team()), entry.path() + "/evidence"));

        Verification.of(archive, RELEASE.file("signing-keys.json")).assertConfirms(released(entry));
    }

    @ParameterizedTest
    @MethodSource("withoutWarnings")
    void theGateAnswersAsItDid(Entry entry) {
        JsonNode answers = RELEASE.json("gate-answers.json").required(entry.name());

        assertThat(answers).isNotEmpty();
        answers.forEachEntry((question, answer) -> {
            JsonNode now = as(entry.team()).get(question).expect(200).json();
            // The reason is for people, and may be reworded.
            for (String field : List.of("decision", "certificationId", "riskSpent")) {
                assertThat(now.get(field))
                        .as("%s of %s: %s", field, question, now)
                        .isEqualTo(answer.get(field));
            }
        });
    }

    @Test
    void theRevocationStillHolds() {
        Entry entry = manifest().stream()
                .filter(pinned -> pinned.name().equals("revoked"))
                .findFirst()
                .orElseThrow();
        JsonNode certification = as(entry.team()).get(entry.path()).expect(200).json();
        JsonNode answer =
                as(entry.team()).get(PinnedRelease.gateQuestion(certification)).json();

        assertThat(certification.at("/certificate/verdict").asString()).isEqualTo("ACCEPT");
        assertThat(certification.at("/revocation/reason").asString()).isEqualTo("The log held test traffic.");
        assertThat(answer.get("decision").asString()).isEqualTo("DENY");
        assertThat(answer.get("reason").asString()).contains("revoked");
    }

    @ParameterizedTest
    @MethodSource("teams")
    void anotherTeamSeesNothing(String owner) {
        Api stranger = as(
                teams().stream().filter(team -> !team.equals(owner)).findFirst().orElseThrow());
        for (String collection : PinnedRelease.RESOURCES) {
            releasedPaths(owner, collection).forEach(path -> stranger.get(path).expect(404));
        }
        for (String collection : PinnedRelease.RECORDS) {
            assertThat(PinnedRelease.list(stranger, collection).keySet())
                    .doesNotContainAnyElementsOf(releasedPaths(owner, collection));
        }
        withoutWarnings().stream().filter(entry -> entry.team().equals(owner)).forEach(entry -> {
            stranger.get(entry.path() + "/attestation").expect(404);
            stranger.get(entry.path() + "/evidence").expect(404);
            JsonNode answer =
                    stranger.get(PinnedRelease.gateQuestion(released(entry))).json();
            assertThat(answer.get("decision").asString()).isEqualTo("DENY");
            assertThat(answer.hasNonNull("certificationId")).isFalse();
        });
    }

    @Test
    void aRevokedOrMissingKeyIsRefused() {
        restored.api().get("policies").expect(401);
        withKey(RELEASE.keys().revoked()).get("policies").expect(401);
    }

    @Test
    void bothSigningKeysArePublished() {
        assertKept(
                "signing-keys",
                RELEASE.json("signing-keys.json"),
                restored.api().get("signing-keys").expect(200).json());
    }

    @ParameterizedTest
    @MethodSource("manifest")
    void aRetriedRequestGivesTheReleasedCertification(Entry entry) {
        Api retrying = as(entry.team()).with("Idempotency-Key", entry.name());

        assertThat(retrying.postJson("certifications", entry.request())
                        .expect(202)
                        .id())
                .isEqualTo(entry.certificationId());
    }

    private static void assertKept(String path, JsonNode released, JsonNode current) {
        assertThat(JsonComparison.losses(released, current)).as(path).isEmpty();
    }

    private static List<String> releasedPaths(String team, String collection) {
        List<String> paths = ANSWERS.get(team).propertyNames().stream()
                .filter(path -> path.startsWith(collection + "/"))
                .toList();
        assertThat(paths).as("the released %s of %s", collection, team).isNotEmpty();
        return paths;
    }

    private static JsonNode released(Entry entry) {
        return ANSWERS.get(entry.team()).get(entry.path());
    }

    private static byte[] body(Api api, String path) {
        return api.get(path).expect(200).response().body();
    }

    private static Api as(String team) {
        return withKey(RELEASE.keys().teams().get(team));
    }

    private static Api withKey(String key) {
        return restored.api().with("Authorization", "Bearer " + key);
    }
}
