package dev.surety.certification;

import static dev.surety.certification.Archives.evidence;
import static dev.surety.certification.Archives.signedAgain;
import static dev.surety.support.Api.plus;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.internal.archive.EvidenceFormat;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Shop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The verifier tells apart evidence that does not hold, evidence from a newer release, and a fault of its own. */
class VerifierStatusTest {
    private static final Api API = Node.shared().api();
    private static final Map<String, Object> REQUEST =
            plus(Shop.request(API, 3000, 7), "check", "FLOW", "guardrails", List.of(Map.of("margin", -1)));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "'', foresight, 12, foresight",
        "/request, foresight, 12, foresight",
        "/request/guardrails/0, foresight, 12, foresight",
        "/improvement, upperBound, 1, upperBound",
        "'', check, CLAIRVOYANT, CLAIRVOYANT",
        "/request, method, GUESSWORK, GUESSWORK",
        "/assumptions/0, code, NO_SURPRISES, NO_SURPRISES"
    })
    void aSignedFieldOrValueThatItDoesNotKnowAsksForANewerRelease(String at, String field, String value, String named)
            throws IOException {
        Map<String, byte[]> newer =
                signedAgain(evidence(REQUEST), predicate -> ((ObjectNode) predicate.at(at)).put(field, value));

        assertThat(Archives.verify(folder, newer)).startsWith("1 NOT VERIFIED").contains(named, "a newer release");
    }

    @Test
    void soDoALaterFormatAndALaterPlanner() throws IOException {
        Map<String, byte[]> archive = evidence(REQUEST);
        ObjectNode plan = (ObjectNode) Api.JSON.readTree(archive.get(EvidenceFormat.PLAN));

        assertThat(Archives.verify(folder, with(archive, "format", "surety-evidence/99\n".getBytes(UTF_8))))
                .startsWith("1 NOT VERIFIED")
                .contains("surety-evidence/99", "a newer release");
        assertThat(verifySigned(
                        archive, EvidenceFormat.PLAN, Api.JSON.writeValueAsBytes(plan.put("planner", "flow/99"))))
                .startsWith("1 NOT VERIFIED")
                .contains("flow/99");
    }

    /** The sound result is a plain "0 SOUND", so anything that begins with 2 was taken for the verifier's own fault. */
    @Test
    void noMissingSignedValueIsTakenForItsOwnFault() throws IOException {
        Map<String, byte[]> archive = evidence(REQUEST);
        List<JsonPointer> signed = new ArrayList<>();
        signedAgain(archive, predicate -> collect(predicate, JsonPointer.empty(), signed));
        JsonNode plan = Api.JSON.readTree(archive.get(EvidenceFormat.PLAN));
        List<JsonPointer> planned = new ArrayList<>();
        collect(plan, JsonPointer.empty(), planned);

        assertThat(List.of(signed, planned)).allMatch(fields -> fields.size() > 8);
        for (JsonPointer field : signed) {
            assertThat(Archives.verify(folder, signedAgain(archive, predicate -> remove(predicate, field))))
                    .as(field.toString())
                    .matches("(?s)(0 SOUND|1 NOT SOUND).*");
        }
        for (JsonPointer field : planned) {
            JsonNode lacking = plan.deepCopy();
            remove(lacking, field);
            assertThat(verifySigned(archive, EvidenceFormat.PLAN, Api.JSON.writeValueAsBytes(lacking)))
                    .as(field.toString())
                    .matches("(?s)(0 SOUND|1 NOT SOUND).*");
        }
    }

    @Test
    void norIsAnEntryThatWasCutShortOrDamaged() throws IOException {
        Map<String, byte[]> archive = evidence(REQUEST);
        SplittableRandom random = new SplittableRandom(1);

        for (String entry :
                List.of(EvidenceFormat.INPUT, EvidenceFormat.CANDIDATE, EvidenceFormat.WITNESS, EvidenceFormat.PLAN)) {
            byte[] whole = archive.get(entry);
            assertThat(verifySigned(archive, entry, Arrays.copyOf(whole, whole.length / 2)))
                    .as(entry)
                    .startsWith("1 NOT SOUND");
            for (int round = 0; round < 8; round++) {
                byte[] damaged = whole.clone();
                damaged[random.nextInt(Math.min(200, whole.length))] ^= (byte) (1 << random.nextInt(8));
                assertThat(verifySigned(archive, entry, damaged)).as(entry).doesNotStartWith("2");
            }
        }
        for (String envelope : List.of("", "[]", "{\"payload\": \"?\"}", "{\"signatures\": [{\"sig\": \"AAAA\"}]}")) {
            assertThat(Archives.verify(folder, with(archive, EvidenceFormat.ATTESTATION, envelope.getBytes(UTF_8))))
                    .startsWith("1 NOT SOUND");
        }
    }

    @Test
    void aFileThatIsNoArchiveIsNotSoundAndOneThatCannotBeReadIsNotJudged() throws IOException {
        Path text = Files.writeString(folder.resolve("text.zip"), "no archive");

        assertThat(Verifier.verify(text, List.of()).status()).isEqualTo(Verifier.Status.NOT_SOUND);
        assertThat(Verifier.verify(folder.resolve("missing.zip"), List.of()).status())
                .isEqualTo(Verifier.Status.VERIFIER_FAILED);
    }

    @Test
    void aBugOrALackOfMemorySaysNothingAboutTheEvidence() {
        for (Throwable own :
                List.of(new NullPointerException(), new IllegalArgumentException(), new OutOfMemoryError())) {
            Verifier.Finding finding = Verifier.failure(own, null);

            assertThat(finding.status()).isEqualTo(Verifier.Status.VERIFIER_FAILED);
            assertThat(finding.sound()).isFalse();
            assertThat(finding.reason())
                    .contains("says nothing about the evidence", own.getClass().getName());
        }
    }

    private String verifySigned(Map<String, byte[]> archive, String entry, byte[] content) throws IOException {
        return Archives.verify(folder, signedAgain(with(archive, entry, content), predicate -> {}));
    }

    private static Map<String, byte[]> with(Map<String, byte[]> archive, String entry, byte[] content) {
        Map<String, byte[]> changed = new HashMap<>(archive);
        changed.put(entry, content);
        return changed;
    }

    /** Of a list, only the first element's fields are collected. */
    private static void collect(JsonNode node, JsonPointer at, List<JsonPointer> fields) {
        if (node.isArray() && !node.isEmpty()) {
            collect(node.get(0), at.appendIndex(0), fields);
        }
        node.forEachEntry((name, value) -> {
            fields.add(at.appendProperty(name));
            collect(value, at.appendProperty(name), fields);
        });
    }

    private static void remove(JsonNode root, JsonPointer field) {
        ((ObjectNode) root.at(field.head())).remove(field.last().getMatchingProperty());
    }
}
