package dev.surety.access;

import dev.surety.platform.Ids;
import io.swagger.v3.oas.annotations.media.Schema;
import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** API keys. A key is 256 random bits, so its plain SHA-256 is safe to store. */
@Component
class ApiKeyStore {

    private static final SecureRandom RANDOM = new SecureRandom();

    private final JdbcClient jdbc;
    private final AuditTrail audit;

    ApiKeyStore(JdbcClient jdbc, AuditTrail audit) {
        this.jdbc = jdbc;
        this.audit = audit;
    }

    @Schema(description = "An API key.")
    record ApiKey(
            String id,
            String team,
            String name,
            List<Scope> scopes,

            @Schema(description = "The secret. It is shown only once, when the key is made.") @Nullable
            String key,

            Instant createdAt,
            @Nullable Instant revokedAt) {}

    @Transactional
    ApiKey create(String team, String name, Scope scope) {
        byte[] bits = new byte[32];
        RANDOM.nextBytes(bits);
        String secret = "surety_" + Base64.getUrlEncoder().withoutPadding().encodeToString(bits);
        ApiKey key = jdbc.sql(
                        "insert into api_key (id, team, name, scope, sha256, created_at) values (?, ?, ?, ?, ?, now()) returning *")
                .params(Ids.next(), team, name, scope.name(), DigestUtils.sha256Hex(secret))
                .query((row, n) -> view(row, secret))
                .single();
        audit.recordFor(team, "KEY_CREATED", key.id());
        return key;
    }

    List<ApiKey> list(UUID before, Limit limit) {
        return jdbc.sql("select * from api_key where id < ? and (? or team = ?) order by id desc limit ?")
                .params(before, Caller.current().operator(), Caller.current().team(), limit.max())
                .query((row, n) -> view(row, null))
                .list();
    }

    @Transactional
    Optional<ApiKey> revoke(UUID id) {
        Optional<ApiKey> key = jdbc.sql(
                        "update api_key set revoked_at = coalesce(revoked_at, now()) where id = ? and (? or team = ?) returning *")
                .params(id, Caller.current().operator(), Caller.current().team())
                .query((row, n) -> view(row, null))
                .optional();
        key.ifPresent(revoked -> audit.recordFor(revoked.team(), "KEY_REVOKED", revoked.id()));
        return key;
    }

    Optional<Caller> owner(String secret) {
        return jdbc.sql("select * from api_key where sha256 = ? and revoked_at is null")
                .param(DigestUtils.sha256Hex(secret))
                .query((row, n) -> new Caller(
                        row.getString("team"),
                        "key " + row.getString("id") + " (" + row.getString("name") + ")",
                        Scope.valueOf(row.getString("scope")),
                        false))
                .optional();
    }

    /**
     * Returns whether any API key exists. Revoked keys count, so that revoking the last one does not open the service.
     */
    boolean anyExist() {
        return jdbc.sql("select exists (select from api_key)")
                .query(Boolean.class)
                .single();
    }

    private static ApiKey view(ResultSet row, @Nullable String secret) throws SQLException {
        Timestamp revoked = row.getTimestamp("revoked_at");
        return new ApiKey(
                row.getString("id"),
                row.getString("team"),
                row.getString("name"),
                List.copyOf(EnumSet.range(Scope.CHECK, Scope.valueOf(row.getString("scope")))),
                secret,
                row.getTimestamp("created_at").toInstant(),
                revoked == null ? null : revoked.toInstant());
    }
}
