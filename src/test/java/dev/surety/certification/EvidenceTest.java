package dev.surety.certification;

import static dev.surety.certification.Archives.evidence;
import static dev.surety.certification.Archives.signedAgain;
import static dev.surety.support.Api.plus;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.surety.bench.EverydayLogs;
import dev.surety.cli.Commands;
import dev.surety.internal.archive.EvidenceFormat;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Shop;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class EvidenceTest {

    private static final Api API = Node.shared().api();
    private static final Map<String, Object> REQUEST = Shop.request(API, 6000, 7);

    @TempDir
    Path folder;

    static Stream<Map<String, Object>> requests() {
        Map<String, Object> model = Map.of(
                "modelId",
                API.upload(
                        "models",
                        "state,action,next_state,probability,reward,error\n0,a,0,1,1,0.01\n0,b,1,1,0,0.01\n1,a,0,1,3,0.01\n1,b,1,1,0,0.01\n"),
                "baselinePolicyId",
                API.upload("policies", "state,action\n0,b\n1,b\n"),
                "discount",
                0.9);
        return Stream.of(
                REQUEST,
                plus(REQUEST, "method", "ROBUST"),
                plus(REQUEST, "check", "IMPORTANCE_SAMPLING"),
                plus(REQUEST, "check", "NORMAL_APPROXIMATION"),
                plus(REQUEST, "check", "PAIRED", "relativeMargin", 0.1),
                plus(REQUEST, "check", "FLOW", "relativeMargin", -0.1),
                plus(REQUEST, "method", "ROBUST", "relativeMargin", -0.1),
                plus(
                        REQUEST,
                        "candidateSawData",
                        false,
                        "candidatePolicyId",
                        API.upload(
                                "policies", "state,action,probability\nnew,offer,0.9\nnew,wait,0.1\nloyal,wait,1\n")),
                model,
                plus(model, "method", "NOMINAL"),
                plus(model, "method", "REWARD_ADJUSTED"),
                plus(model, "method", "AUGMENTED_ROBUST"));
    }

    @ParameterizedTest
    @MethodSource("requests")
    void everyKindOfAcceptVerifiesAndNoForgeryDoesEvenIfSignedAgain(Map<String, Object> request) throws IOException {
        Map<String, byte[]> archive = evidence(request);
        assertThat(verify(archive)).startsWith("0 SOUND");
        assertThat(verify(signedAgain(archive, predicate -> {}))).startsWith("0 SOUND");

        assertThat(verify(signedAgain(archive, predicate -> predicate.put("verdict", "REJECT"))))
                .startsWith("1 REJECT");
        assertThat(verify(signedAgain(archive, predicate -> predicate.put("confidence", 0.999))))
                .startsWith("1 NOT SOUND");
        assertThat(verify(signedAgain(
                        archive,
                        predicate -> predicate
                                .withObject("improvement")
                                .put(
                                        "lowerBound",
                                        predicate.at("/improvement/lowerBound").asDouble() + 1e-4))))
                .contains("bounds the improvement");
        Map<String, UnaryOperator<byte[]>> changes = Map.of(
                EvidenceFormat.CANDIDATE,
                        bytes -> replace(bytes, "(?m)^new,.*\n(new,.*\n)?", "new,wait,1\n", ",a,1\n", ",b,1\n"),
                EvidenceFormat.BASELINE, bytes -> replace(bytes, "new,wait", "new,offer", "1,b", "1,a"),
                EvidenceFormat.INPUT, bytes -> replace(bytes, ",offer,0.3,", ",offer,0,", ",1,3,", ",1,2,"),
                EvidenceFormat.WITNESS,
                        bytes -> ByteBuffer.wrap(bytes.clone())
                                .putDouble(4 + 2 + "CANDIDATE_LOWER".length() + 4, 1e3)
                                .array());
        for (Map.Entry<String, UnaryOperator<byte[]>> change : changes.entrySet()) {
            Map<String, byte[]> changed = new HashMap<>(archive);
            changed.compute(change.getKey(), (name, bytes) -> change.getValue().apply(bytes));
            assertThat(verify(changed)).contains("does not match its signed digest");
            assertThat(verify(signedAgain(changed, predicate -> {})))
                    .as(change.getKey())
                    .startsWith("1 NOT SOUND")
                    .doesNotContain("digest");
        }
    }

    @Test
    void thePlanIsSignedAndIsRunAsItStandsOrRefused() throws IOException {
        Map<String, byte[]> archive = evidence(plus(REQUEST, "check", "REPLAY"));
        Function<Consumer<ObjectNode>, Map<String, byte[]>> changed = change -> {
            ObjectNode plan = (ObjectNode) Api.JSON.readTree(archive.get(EvidenceFormat.PLAN));
            plan.at("/replay/candidate").forEach(pass -> change.accept((ObjectNode) pass));
            Map<String, byte[]> other = new HashMap<>(archive);
            other.put(EvidenceFormat.PLAN, Api.JSON.writeValueAsBytes(plan));
            return other;
        };

        assertThat(new String(archive.get("format"), UTF_8)).isEqualTo("surety-evidence/2\n");
        assertThat(verify(changed.apply(pass -> pass.put("riskShare", 0.01)))).contains("plan.json does not match");
        assertThat(verify(signedAgain(changed.apply(pass -> pass.put("riskShare", 0.01)), predicate -> {})))
                .contains("bounds the improvement");
        assertThat(verify(signedAgain(changed.apply(pass -> pass.put("riskShare", 1)), predicate -> {})))
                .contains("The plan is refused");
        assertThat(verify(signedAgain(changed.apply(pass -> pass.put("seed", 7)), predicate -> {})))
                .startsWith("1 NOT VERIFIED")
                .contains("seed");
    }

    @Test
    void whatTheNewRulesAddIsRepeatedToo() throws IOException {
        Map<String, Object> ramp = plus(new EverydayLogs(1, 0.3).rampUp().uploadTo(API), "discount", 0.9);
        Map<String, Object> capped = plus(REQUEST, "baselineReturn", 0, "check", "REPLAY");
        Map<String, Object> untried =
                plus(REQUEST, "availableActions", Map.of("new", List.of("wait", "offer", "call")));
        Map<String, Object> moves = Map.of(
                "modelId",
                        API.upload(
                                "models?rewards=TRANSITIONS",
                                "state,action,next_state,probability,reward,error\ns,a,x,1,0,0\ns,b,y,1,1,0.2\n"),
                "baselinePolicyId", API.upload("policies", "state,action\ns,a\n"),
                "discount", 0.5);

        for (Map<String, Object> request : List.of(ramp, plus(ramp, "loggerAdapted", true), capped, untried, moves)) {
            assertThat(verify(evidence(request))).as(request.toString()).startsWith("0 SOUND");
        }
        assertThat(new String(evidence(capped).get(EvidenceFormat.PLAN), UTF_8)).contains("\"cap\"");
        assertThat(verify(signedAgain(
                        evidence(REQUEST),
                        predicate -> predicate
                                .withObject("request")
                                .set("availableActions", Api.JSON.valueToTree(untried.get("availableActions"))))))
                .as("a loss bound that leaves out an action")
                .contains("The witness claims");
    }

    @Test
    void aFindingMustBeWaivedAndMakesTheGuaranteeConditional() throws IOException {
        Map<String, byte[]> archive =
                evidence(plus(new EverydayLogs(1, 0).fixedHorizon().uploadTo(API), "waive", List.of("NOT_MARKOV")));

        assertThat(verify(archive)).startsWith("0 SOUND");
        assertThat(verify(signedAgain(
                        archive, predicate -> predicate.withObject("request").remove("waive"))))
                .contains("is not waived");
        assertThat(verify(signedAgain(archive, predicate -> predicate.put("guarantee", "FINITE_SAMPLE"))))
                .contains("the guarantee is not");
    }

    @Test
    void newEvidenceCannotPassForOld() throws IOException {
        Map<String, byte[]> archive = evidence(REQUEST);
        Map<String, byte[]> relabelled = new HashMap<>(archive);
        relabelled.put("format", "surety-evidence/1\n".getBytes(UTF_8));

        assertThat(verify(relabelled)).contains("in the archive's format");
        assertThat(verify(signedAgain(archive, predicate -> predicate.remove("planSha256"))))
                .contains("must name a plan");
    }

    /** These were written by the first release, and must verify for good. */
    @ParameterizedTest
    @ValueSource(strings = {"replay", "importance-sampling", "worst-case"})
    void releasedEvidenceStillVerifies(String name) {
        String files = "src/test/resources/evidence-1/";
        StringWriter out = new StringWriter();

        assertThat(Commands.run(
                        new PrintWriter(out),
                        new PrintWriter(out),
                        "verify",
                        files + name + ".zip",
                        "--key",
                        files + "public-keys.json"))
                .as(out::toString)
                .isZero();
    }

    @Test
    void theBaselineAcceptedAgainstItselfVerifies() throws IOException {
        Map<String, Object> same = plus(
                REQUEST,
                "margin",
                -1,
                "check",
                "REPLAY",
                "candidateSawData",
                false,
                "candidatePolicyId",
                REQUEST.get("baselinePolicyId"));

        assertThat(verify(evidence(same))).startsWith("0 SOUND");
    }

    @Test
    void aRejectIsSignedButNeverSoundEvenIfItsVerdictIsChanged() throws IOException {
        Map<String, byte[]> archive = evidence(plus(REQUEST, "margin", 9));

        assertThat(verify(archive)).contains("The verdict is REJECT");
        assertThat(verify(signedAgain(archive, predicate -> predicate.put("verdict", "ACCEPT"))))
                .startsWith("1 NOT SOUND");
    }

    @Test
    void oldCertificatesVerifyAfterARotationButNotUnderAnotherKey() throws IOException {
        Map<String, byte[]> archive = evidence(REQUEST);

        String fresh = API.post("signing-keys/rotate", "")
                .expect(200)
                .json()
                .get("publicKey")
                .asString();

        assertThat(verify(archive)).startsWith("0 SOUND");
        assertThat(Archives.verify(folder, archive, fresh)).contains("No trusted key");
        assertThat(Archives.verify(folder, evidence(REQUEST), fresh)).startsWith("0 SOUND");
    }

    @Test
    void opensslVerifiesAnAttestation() throws IOException {
        JsonNode envelope = API.get(
                        "certifications/" + API.certify(REQUEST).get("id").asString() + "/attestation")
                .expect(200)
                .json();
        String payload = new String(envelope.get("payload").binaryValue(), UTF_8);
        Files.writeString(
                folder.resolve("signed"),
                "DSSEv1 28 application/vnd.in-toto+json " + payload.getBytes(UTF_8).length + " " + payload);
        Files.write(
                folder.resolve("signature"), envelope.at("/signatures/0/sig").binaryValue());
        Files.writeString(
                folder.resolve("key"),
                API.get("signing-keys").json().at("/items/0/publicKey").asString());
        assumeTrue(
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .anyMatch(place -> Files.exists(Path.of(place, "openssl"))),
                "needs openssl");

        Process openssl = new ProcessBuilder(
                        "openssl", "dgst", "-sha256", "-verify", "key", "-signature", "signature", "signed")
                .directory(folder.toFile())
                .start();

        assertThat(new String(openssl.getInputStream().readAllBytes(), UTF_8)).contains("Verified OK");
        assertThat(Api.JSON.readTree(payload).at("/predicate/verdict").asString())
                .isEqualTo("ACCEPT");
    }

    private static byte[] replace(byte[] bytes, String inLog, String byLog, String inModel, String byModel) {
        return new String(bytes, UTF_8)
                .replaceAll(inLog, byLog)
                .replace(inModel, byModel)
                .getBytes(UTF_8);
    }

    private String verify(Map<String, byte[]> archive) throws IOException {
        return Archives.verify(folder, archive);
    }
}
