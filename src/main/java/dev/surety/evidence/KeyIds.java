package dev.surety.evidence;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;

/** The names by which verifiers know a P-256 key. Some skip a signature that has another. */
final class KeyIds {
    /** An uncompressed point ends the key's DER form. */
    private static final int POINT_BYTES = 65;

    private KeyIds() {}

    static String own(byte[] der) {
        return DigestUtils.sha256Hex(der);
    }

    /** Returns the key's id as securesystemslib derives it, from canonical JSON in which a line feed is not escaped. */
    static String inToto(byte[] der) {
        return DigestUtils.sha256Hex("{\"keytype\":\"ecdsa\",\"keyval\":{\"public\":\"" + pem(der)
                + "\"},\"scheme\":\"ecdsa-sha2-nistp256\"}");
    }

    /** Returns the SSH fingerprint, of the encoding in RFC 5656. */
    static String sigstore(byte[] der) {
        ByteBuffer wire = ByteBuffer.allocate(128);
        for (byte[] field : List.of(
                "ecdsa-sha2-nistp256".getBytes(UTF_8),
                "nistp256".getBytes(UTF_8),
                Arrays.copyOfRange(der, der.length - POINT_BYTES, der.length))) {
            wire.putInt(field.length).put(field);
        }
        return "SHA256:"
                + Base64.getEncoder()
                        .withoutPadding()
                        .encodeToString(DigestUtils.sha256(Arrays.copyOf(wire.array(), wire.position())));
    }

    static String pem(byte[] der) {
        return "-----BEGIN PUBLIC KEY-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der) + "\n-----END PUBLIC KEY-----\n";
    }
}
