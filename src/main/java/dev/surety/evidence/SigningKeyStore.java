package dev.surety.evidence;

import dev.surety.access.AuditTrail;
import io.swagger.v3.oas.annotations.media.Schema;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** The keys that sign certificates. They lie in the database, so that every node signs alike and a backup holds them. */
@Component
public class SigningKeyStore {

    private final JdbcClient jdbc;
    private final AuditTrail audit;

    SigningKeyStore(JdbcClient jdbc, AuditTrail audit) {
        this.jdbc = jdbc;
        this.audit = audit;
    }

    @Schema(description = "A public key. A retired one signs no more, and still verifies what it signed.")
    record SigningKey(
            @Schema(description = "The SHA-256 of the key's DER form.")
            String keyid,

            @Schema(description = "PEM.") String publicKey,
            Instant createdAt,
            @Nullable Instant retiredAt) {}

    public DsseEnvelope sign(byte[] statement) {
        ensureOne();
        return jdbc.sql("select id, private_key from signing_key where retired_at is null")
                .query((row, n) -> {
                    try {
                        return DsseEnvelope.sign(
                                statement,
                                row.getString(1),
                                KeyFactory.getInstance("EC").generatePrivate(new PKCS8EncodedKeySpec(row.getBytes(2))));
                    } catch (GeneralSecurityException e) {
                        throw new IllegalStateException("The stored signing key is damaged", e);
                    }
                })
                .single();
    }

    List<SigningKey> list() {
        ensureOne();
        return jdbc.sql("select * from signing_key order by retired_at desc nulls first")
                .query((row, n) -> {
                    Timestamp retired = row.getTimestamp("retired_at");
                    String pem = "-----BEGIN PUBLIC KEY-----\n"
                            + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(row.getBytes("public_key"))
                            + "\n-----END PUBLIC KEY-----\n";
                    return new SigningKey(
                            row.getString("id"),
                            pem,
                            row.getTimestamp("created_at").toInstant(),
                            retired == null ? null : retired.toInstant());
                })
                .list();
    }

    @Transactional
    SigningKey rotate() {
        jdbc.sql("update signing_key set retired_at = now(), private_key = null where retired_at is null")
                .update();
        SigningKey fresh = list().get(0);
        audit.record("SIGNING_KEY_ROTATED", fresh.keyid());
        return fresh;
    }

    private void ensureOne() {
        if (!jdbc.sql("select exists (select from signing_key where retired_at is null)")
                .query(Boolean.class)
                .single()) {
            try {
                KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
                generator.initialize(new ECGenParameterSpec("secp256r1"));
                KeyPair pair = generator.generateKeyPair();
                byte[] published = pair.getPublic().getEncoded();
                // A unique index lets only one of two racing nodes win.
                jdbc.sql(
                                "insert into signing_key (id, public_key, private_key, created_at) values (?, ?, ?, now()) on conflict do nothing")
                        .params(
                                DigestUtils.sha256Hex(published),
                                published,
                                pair.getPrivate().getEncoded())
                        .update();
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("Every JDK has P-256", e);
            }
        }
    }
}
