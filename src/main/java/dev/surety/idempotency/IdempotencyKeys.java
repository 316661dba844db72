package dev.surety.idempotency;

import dev.surety.access.Caller;
import dev.surety.access.RouteKinds;
import dev.surety.platform.error.InvalidRequestException;
import dev.surety.platform.error.MalformedRequestException;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.commons.codec.digest.DigestUtils;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Makes a request that repeats an {@code Idempotency-Key} give what the first one made. */
@Component
public class IdempotencyKeys {

    public static final String HEADER = "Idempotency-Key";

    private final JdbcClient jdbc;

    IdempotencyKeys(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /**
     * Returns what an earlier request with this key made. The fingerprint tells requests apart, and is computed only if
     * there is a key.
     */
    public Optional<UUID> earlier(Supplier<String> fingerprint) {
        return key().flatMap(key -> jdbc.sql(
                        "select resource_id, fingerprint from idempotency_key where team = ? and key = ?")
                .params(Caller.current().team(), key)
                .query((row, n) -> {
                    if (!row.getString(2).equals(DigestUtils.sha256Hex(fingerprint.get()))) {
                        throw new InvalidRequestException(HEADER, "This key was used for a different request.");
                    }
                    return row.getObject(1, UUID.class);
                })
                .optional());
    }

    /** Makes the resource unless an earlier request has. A simultaneous retry waits here for the first to commit. */
    @Transactional
    public UUID once(Supplier<String> fingerprint, Supplier<UUID> make) {
        String key = key().orElse(null);
        if (key == null) {
            return make.get();
        }
        jdbc.sql("select pg_advisory_xact_lock(hashtext(?), hashtext(?))")
                .params(Caller.current().team(), key)
                .query()
                .listOfRows();
        return earlier(fingerprint).orElseGet(() -> {
            UUID id = make.get();
            jdbc.sql("insert into idempotency_key (team, key, fingerprint, resource_id) values (?, ?, ?, ?)")
                    .params(Caller.current().team(), key, DigestUtils.sha256Hex(fingerprint.get()), id)
                    .update();
            return id;
        });
    }

    /** Frees the key of a resource that is deleted. */
    public void forget(UUID resource) {
        jdbc.sql("delete from idempotency_key where resource_id = ?")
                .param(resource)
                .update();
    }

    private static Optional<String> key() {
        String key = RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes attributes
                        && !RouteKinds.isPage(attributes.getRequest())
                ? attributes.getRequest().getHeader(HEADER)
                : null;
        if (key != null && !key.matches("[ -~]{1,255}")) {
            throw new MalformedRequestException(HEADER, "It must be 1 to 255 ASCII characters.");
        }
        return Optional.ofNullable(key);
    }
}
