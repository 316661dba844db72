package dev.surety.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.release.PinnedRelease.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class ReleasedEvidenceTest {

    private static final PinnedRelease RELEASE = PinnedRelease.FIRST;
    private static final JsonNode ANSWERS = RELEASE.json("answers.json");

    static List<Entry> manifest() {
        return RELEASE.manifest();
    }

    @ParameterizedTest
    @MethodSource("manifest")
    void anArchiveVerifiesAsItDid(Entry entry) {
        Verification.of(RELEASE.evidence(entry), RELEASE.file("signing-keys.json"))
                .assertConfirms(released(entry));
    }

    @Test
    void anArchiveFromBeforeTheRotationNeedsTheRetiredKey(@TempDir Path folder) throws IOException {
        Path newKeyOnly = Files.writeString(
                folder.resolve("key.pem"),
                RELEASE.json("signing-keys.json")
                        .findValuesAsString("publicKey")
                        .get(0));
        List<Entry> entries = manifest();
        Entry last = entries.get(entries.size() - 1);

        Verification.of(RELEASE.evidence(last), newKeyOnly).assertConfirms(released(last));
        Verification first = Verification.of(RELEASE.evidence(entries.get(0)), newKeyOnly);
        assertThat(first.exitCode()).isEqualTo(1);
        assertThat(first.finding().get("reason").asString()).contains("No trusted key");
    }

    @Test
    void everyReleasedCheckAndMethodHasAnAccept() {
        List<JsonNode> accepts = manifest().stream()
                .map(entry -> released(entry).get("certificate"))
                .filter(certificate -> certificate.get("verdict").asString().equals("ACCEPT"))
                .toList();

        assertThat(accepts.stream().map(accept -> accept.get("check"))).containsAll(constantsBesideAuto("Check"));
        assertThat(accepts.stream().map(accept -> accept.get("method"))).containsAll(constantsBesideAuto("Method"));
    }

    private static List<JsonNode> constantsBesideAuto(String schema) {
        return RELEASE.json("openapi.json")
                .requiredAt("/components/schemas/" + schema + "/enum")
                .valueStream()
                .filter(constant -> !constant.asString().equals("AUTO"))
                .toList();
    }

    private static JsonNode released(Entry entry) {
        return ANSWERS.get(entry.team()).get(entry.path());
    }
}
