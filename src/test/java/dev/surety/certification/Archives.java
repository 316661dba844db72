package dev.surety.certification;

import dev.surety.cli.Commands;
import dev.surety.evidence.SigningKeyStore;
import dev.surety.internal.archive.EvidenceFormat;
import dev.surety.support.Api;
import dev.surety.support.Node;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Evidence from the shared service as a map of entries, which tests change, sign again and verify. */
public final class Archives {
    private static final Api API = Node.shared().api();

    private Archives() {}

    static Map<String, byte[]> evidence(Map<String, Object> request) throws IOException {
        return evidenceOf(API.certify(request));
    }

    public static Map<String, byte[]> evidenceOf(JsonNode certification) throws IOException {
        Map<String, byte[]> entries = new HashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(
                API.get("certifications/" + certification.get("id").asString() + "/evidence")
                        .expect(200)
                        .response()
                        .body()))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                entries.put(entry.getName(), zip.readAllBytes());
            }
        }
        return entries;
    }

    /** With the service's own key, and with digests that match the archive as it now is. */
    public static Map<String, byte[]> signedAgain(Map<String, byte[]> archive, Consumer<ObjectNode> change) {
        ObjectNode statement = (ObjectNode) Api.JSON.readTree(Api.JSON
                .readTree(archive.get(EvidenceFormat.ATTESTATION))
                .get("payload")
                .binaryValue());
        ObjectNode predicate = statement.withObject("predicate");
        Map.of(
                        "inputSha256",
                        EvidenceFormat.INPUT,
                        "baselineSha256",
                        EvidenceFormat.BASELINE,
                        "candidateSha256",
                        EvidenceFormat.CANDIDATE,
                        "policySha256",
                        EvidenceFormat.CANDIDATE,
                        "witnessSha256",
                        EvidenceFormat.WITNESS,
                        "planSha256",
                        EvidenceFormat.PLAN)
                .forEach((field, entry) -> predicate.put(field, DigestUtils.sha256Hex(archive.get(entry))));
        statement.withObject("/subject/0/digest").set("sha256", predicate.get("candidateSha256"));
        change.accept(predicate);
        Map<String, byte[]> forged = new HashMap<>(archive);
        forged.put(
                EvidenceFormat.ATTESTATION,
                Api.JSON.writeValueAsBytes(Node.shared()
                        .context()
                        .getBean(SigningKeyStore.class)
                        .sign(Api.JSON.writeValueAsBytes(statement))));
        return forged;
    }

    public static String verify(Path folder, Map<String, byte[]> archive) throws IOException {
        return verify(folder, archive, API.get("signing-keys").text());
    }

    /** The exit code, then the output. */
    static String verify(Path folder, Map<String, byte[]> archive, String keys) throws IOException {
        Path file = folder.resolve("evidence.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, byte[]> entry : archive.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        StringWriter out = new StringWriter();
        return Commands.run(
                        new PrintWriter(out),
                        new PrintWriter(out),
                        "verify",
                        file.toString(),
                        "--key",
                        Files.writeString(folder.resolve("keys"), keys).toString())
                + " " + out;
    }
}
