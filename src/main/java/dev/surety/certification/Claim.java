package dev.surety.certification;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.surety.internal.archive.StrictJson;
import dev.surety.internal.archive.UnsoundEvidenceException;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.kernel.EvidenceVersion;
import dev.surety.internal.question.Family;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** What an attestation says: the certificate, and beside its fields all else that recomputing it needs. */
public record Claim(CertificateBody certificate, Context context) {

    /** Why a REJECT whose signature and digests are right is no sound evidence. */
    public static final String SIGNED_REJECT = "The verdict is REJECT.";

    private static final JsonMapper JSON = new JsonMapper();
    private static final String WHAT = "The signed statement";

    /**
     * Holds what is signed beside a certificate.
     *
     * @param inputRows the rows of the canonical dataset or model
     * @param planSha256 absent under the first predicate type
     * @param evidenceVersion absent under the first two
     */
    public record Context(
            String certificationId,
            Instant issuedAt,
            CertificationRequest request,
            int inputRows,
            String witnessSha256,
            @Nullable String planSha256,
            @Nullable String guardrailsSha256,
            @Nullable TrialEvidence trial,
            @Nullable Integer evidenceVersion) {
        public Context(
                String certificationId,
                Instant issuedAt,
                CertificationRequest request,
                int inputRows,
                String witnessSha256,
                @Nullable String planSha256,
                @Nullable String guardrailsSha256,
                @Nullable TrialEvidence trial) {
            this(
                    certificationId,
                    issuedAt,
                    request,
                    inputRows,
                    witnessSha256,
                    planSha256,
                    guardrailsSha256,
                    trial,
                    null);
        }

        public Context(
                String certificationId,
                Instant issuedAt,
                CertificationRequest request,
                int inputRows,
                String witnessSha256) {
            this(certificationId, issuedAt, request, inputRows, witnessSha256, null, null, null);
        }
    }

    EvidenceVersion version() {
        Integer number = context.evidenceVersion();
        return context.planSha256() == null
                ? EvidenceVersion.UNPLANNED
                : number == null ? EvidenceVersion.PLANNED : EvidenceVersion.numbered(number);
    }

    Family family() {
        return Family.of(requireNonNullElse(certificate.comparedSha256(), List.of()));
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
                .setAll(signedFields())
                .setAll((ObjectNode) JSON.readTree(StoredJson.write(context)));
        return JSON.writeValueAsBytes(statement);
    }

    /**
     * Returns the certificate's fields as they are signed. A verifier refuses a field that it does not know, so an
     * older version is signed without the later ones. No bound rests on those.
     */
    private ObjectNode signedFields() {
        ObjectNode fields = (ObjectNode) JSON.readTree(StoredJson.write(certificate));
        if (!version().isAtLeast(EvidenceVersion.STRICT)) {
            fields.remove(List.of("shareAffected", "candidateName", "baselineName"));
            List<String> ofEachGoal =
                    List.of("upperBound", "provedWorse", "change", "candidateObserved", "baselineObserved");
            fields.remove(ofEachGoal);
            fields.path("guardrails").forEach(guardrail -> ((ObjectNode) guardrail).remove(ofEachGoal));
            if (fields.get("advice") instanceof ObjectNode advice) {
                advice.remove(List.of("cappedRules", "rollout"));
            }
        }
        return fields;
    }

    /** Reads a signed statement. A field that this release does not know could change the claim, so none is skipped. */
    static Claim ofStatement(EvidenceVersion version, byte[] bytes) {
        Statement statement = StrictJson.read(StrictJson.parse(bytes, WHAT), Statement.class, WHAT);
        ObjectNode ofCertificate = statement.predicate().deepCopy();
        ObjectNode ofContext = JSON.createObjectNode();
        for (RecordComponent field : Context.class.getRecordComponents()) {
            Optional.ofNullable(ofCertificate.remove(field.getName()))
                    .ifPresent(value -> ofContext.set(field.getName(), value));
        }
        Claim claim = new Claim(
                StrictJson.read(ofCertificate, CertificateBody.class, WHAT),
                StrictJson.read(ofContext, Context.class, WHAT));
        UnsoundEvidenceException.require(
                version.predicateType().equals(statement.predicateType())
                        && statement.subject().size() == 1
                        && claim.certificate()
                                .candidateSha256()
                                .equals(statement.subject().get(0).digest().get("sha256")),
                "The statement is not a certificate for its subject, in the archive's format.");
        UnsoundEvidenceException.require(
                claim.version() == version, "The statement must name a plan exactly if its predicate type has one.");
        CertificationRequest request = claim.context().request();
        UnsoundEvidenceException.require(
                Objects.equals(claim.certificate().horizon(), request.horizon())
                        && Objects.equals(claim.certificate().eachDecision(), request.eachDecision())
                        && Objects.equals(claim.certificate().per(), request.per()),
                "The certificate's horizon, eachDecision or per is not its request's.");
        List<String> compared = claim.family().digests();
        UnsoundEvidenceException.require(
                compared.size() == request.compared().size()
                        && (compared.isEmpty()
                                || compared.contains(claim.certificate().candidateSha256())),
                "The certificate does not name each candidate of its comparison.");
        return claim;
    }

    /** An in-toto statement. */
    record Statement(
            @JsonProperty("_type") String type, List<Subject> subject, String predicateType, ObjectNode predicate) {}

    record Subject(String name, Map<String, String> digest) {}
}
