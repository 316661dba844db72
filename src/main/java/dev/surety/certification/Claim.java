package dev.surety.certification;

import dev.surety.evidence.EvidenceVersion;
import dev.surety.platform.StoredJson;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** What an attestation says: the certificate, and beside its fields all else that recomputing it needs. */
public record Claim(CertificateBody certificate, Context context) {

    private static final JsonMapper JSON = new JsonMapper();

    /**
     * @param inputRows the rows of the canonical dataset or model
     * @param planSha256 absent under the first predicate type
     */
    public record Context(
            String certificationId,
            Instant issuedAt,
            CertificationRequest request,
            int inputRows,
            String witnessSha256,
            @Nullable String planSha256,
            @Nullable String guardrailsSha256,
            @Nullable TrialEvidence trial) {

        public Context(
                String certificationId,
                Instant issuedAt,
                CertificationRequest request,
                int inputRows,
                String witnessSha256) {
            this(certificationId, issuedAt, request, inputRows, witnessSha256, null, null, null);
        }
    }

    private EvidenceVersion version() {
        return EvidenceVersion.of(context.planSha256() != null);
    }

    public byte[] toStatement() {
        ObjectNode statement = JSON.createObjectNode().put("_type", "https://in-toto.io/Statement/v1");
        statement
                .putArray("subject")
                .addObject()
                .put("name", "policy.csv")
                .putObject("digest")
                .put("sha256", certificate.candidateSha256());
        statement
                .put("predicateType", version().predicateType())
                .putObject("predicate")
                .setAll((ObjectNode) JSON.readTree(StoredJson.write(certificate)))
                .setAll((ObjectNode) JSON.readTree(StoredJson.write(context)));
        return JSON.writeValueAsBytes(statement);
    }

    static Claim ofStatement(EvidenceVersion version, byte[] bytes) {
        JsonNode statement = JSON.readTree(bytes);
        JsonNode predicate = statement.path("predicate");
        if (!version.predicateType().equals(statement.path("predicateType").asString())
                || !statement.at("/subject/0/digest/sha256").equals(predicate.path("candidateSha256"))) {
            throw new IllegalArgumentException(
                    "The statement is not a certificate for its subject, in the archive's format.");
        }
        Claim claim = new Claim(
                JSON.treeToValue(predicate, CertificateBody.class), JSON.treeToValue(predicate, Context.class));
        if (claim.version() != version) {
            throw new IllegalArgumentException("The statement must name a plan exactly if its predicate type has one.");
        }
        return claim;
    }
}
