package dev.surety.comparison;

import dev.surety.access.Caller;
import dev.surety.certification.CertificationRequest;
import dev.surety.internal.json.StoredJson;
import dev.surety.platform.Ids;
import dev.surety.platform.RequestMemory;
import dev.surety.platform.error.NotFoundException;
import dev.surety.platform.web.Paging;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** A team's comparisons, in the database. Their results are those of their jobs. */
@Component
class ComparisonStore {
    private final JdbcClient jdbc;
    private final RequestMemory memory;

    ComparisonStore(JdbcClient jdbc, RequestMemory memory) {
        this.jdbc = jdbc;
        this.memory = memory;
    }

    record Row(UUID id, CertificationRequest request, Instant createdAt) {}

    UUID add(CertificationRequest request) {
        UUID id = Ids.next();
        jdbc.sql("insert into comparison (id, team, request, name, created_at) values (?, ?, ?, ?, now())")
                .params(id, Caller.current().team(), StoredJson.write(request))
                .param(request.name())
                .update();
        return id;
    }

    Row get(String id) {
        return Ids.parse(id)
                .flatMap(key -> jdbc.sql("select request, created_at from comparison where team = ? and id = ?")
                        .params(Caller.current().team(), key)
                        .query((row, n) -> new Row(
                                key,
                                memory.read(row.getString(1), CertificationRequest.class),
                                row.getTimestamp(2).toInstant()))
                        .optional())
                .orElseThrow(() -> NotFoundException.of("comparison", id));
    }

    /** Returns the ids of its jobs. */
    List<UUID> jobsOf(Row comparison) {
        return jdbc.sql("select id from certification where comparison_id = ?")
                .param(comparison.id())
                .query((row, n) -> row.getObject(1, UUID.class))
                .list();
    }

    List<Paging.Sized> list(@Nullable String name, UUID before, Limit limit) {
        return jdbc.sql(
                        "select id, octet_length(request) as bytes from comparison where team = ? and id < ? and (?::text is null or name = ?) order by id desc limit ?")
                .params(Caller.current().team(), before)
                .param(name)
                .param(name)
                .param(limit.max())
                .query(Paging.Sized.class)
                .list();
    }
}
