package dev.surety.access;

import dev.surety.platform.Ids;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.springframework.data.domain.Limit;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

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

    @Transactional(propagation = Propagation.MANDATORY)
    public void record(String action, Object subject) {
        recordFor(Caller.current().team(), action, subject);
    }

    @Transactional(propagation = Propagation.MANDATORY)
    void recordFor(String team, String action, Object subject) {
        insert(team, action, subject);
    }

    /** Records an act that changes nothing, and so has no transaction. Call this before the answer is sent. */
    public void recordRead(String action, Object subject) {
        insert(Caller.current().team(), action, subject);
    }

    private void insert(String team, String action, Object subject) {
        jdbc.sql("insert into audit_event (id, team, actor, action, subject, at) values (?, ?, ?, ?, ?, now())")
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
