package dev.surety.internal.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.swagger.v3.oas.annotations.media.Schema;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.ArrayUtils;
import tools.jackson.databind.JsonNode;

/** A DSSE envelope around an in-toto statement, signed with ECDSA P-256. Its fields are in base64. */
@Schema(
        name = "Attestation",
        description =
                "A DSSE envelope around an in-toto statement whose predicate is the certificate. A REJECT is signed too.")
public record DsseEnvelope(@Schema(example = TYPE) String payloadType, String payload, List<Seal> signatures) {

    private static final String TYPE = "application/vnd.in-toto+json";
    private static final String ALGORITHM = "SHA256withECDSA";

    @Schema(name = "Signature")
    public record Seal(
            String keyid,
            @Schema(description = "DER, in base64.") String sig) {}

    public static DsseEnvelope sign(byte[] statement, String keyId, PrivateKey key) {
        return sign(statement, List.of(keyId), key);
    }

    /** Signs a statement, and lists the one signature under each of the key's ids. */
    public static DsseEnvelope sign(byte[] statement, List<String> keyIds, PrivateKey key) {
        try {
            Signature signer = Signature.getInstance(ALGORITHM);
            signer.initSign(key);
            signer.update(signedBytes(statement));
            Base64.Encoder base64 = Base64.getEncoder();
            String signature = base64.encodeToString(signer.sign());
            return new DsseEnvelope(
                    TYPE,
                    base64.encodeToString(statement),
                    keyIds.stream().map(id -> new Seal(id, signature)).toList());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("The signing key does not work", e);
        }
    }

    /** Reads an envelope. DSSE lets it have further fields, which are not signed and are ignored. */
    static DsseEnvelope of(JsonNode json) {
        return new DsseEnvelope(
                json.path("payloadType").asString(""),
                json.path("payload").asString(""),
                json.path("signatures")
                        .valueStream()
                        .map(seal -> new Seal(
                                seal.path("keyid").asString(""),
                                seal.path("sig").asString("")))
                        .toList());
    }

    /** Returns the statement, if one of the trusted keys signed it. The key ids are only hints, and are not consulted. */
    public Optional<byte[]> open(List<PublicKey> trusted) throws GeneralSecurityException {
        byte[] statement = decode(payload);
        for (PublicKey key : trusted) {
            for (Seal seal : signatures) {
                if (TYPE.equals(payloadType) && isSigned(statement, decode(seal.sig()), key)) {
                    return Optional.of(statement);
                }
            }
        }
        return Optional.empty();
    }

    private static boolean isSigned(byte[] statement, byte[] signature, PublicKey key) throws GeneralSecurityException {
        Signature verifier = Signature.getInstance(ALGORITHM);
        verifier.initVerify(key);
        verifier.update(signedBytes(statement));
        try {
            return verifier.verify(signature);
        } catch (SignatureException notDer) {
            return false;
        }
    }

    private static byte[] decode(String base64) {
        try {
            return Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException e) {
            throw new UnsoundEvidenceException("The attestation is not in base64.");
        }
    }

    private static byte[] signedBytes(byte[] statement) {
        return ArrayUtils.addAll(
                ("DSSEv1 " + TYPE.length() + " " + TYPE + " " + statement.length + " ").getBytes(UTF_8), statement);
    }
}
