package dev.surety.access;

import dev.surety.platform.Ids;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.springframework.data.domain.Limit;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The record of who did what. An entry is written in the transaction of the act itself. */
@Component
public class AuditTrail {

    private final JdbcClient jdbc;

    AuditTrail(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    @Schema(description = "One act.")
    record AuditEvent(
            String id,
            String actor,
            @Schema(example = "ALLOWED") String action,

            @Schema(description = "The id of what was acted on.")
            String subject,

            Instant at) {}

    public void record(String action, Object subject) {
        recordFor(Caller.current().team(), action, subject);
    }

    void recordFor(String team, String action, Object subject) {
        jdbc.sql("insert into audit_event values (?, ?, ?, ?, ?, now())")
                .params(Ids.next(), team, Caller.current().name(), action, subject.toString())
                .update();
    }

    List<AuditEvent> list(UUID before, Limit limit) {
        return jdbc.sql("select * from audit_event where team = ? and id < ? order by id desc limit ?")
                .params(Caller.current().team(), before, limit.max())
                .query(AuditEvent.class)
                .list();
    }
}
