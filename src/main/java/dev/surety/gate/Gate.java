package dev.surety.gate;

import dev.surety.access.AuditTrail;
import dev.surety.access.Caller;
import dev.surety.engine.Guarantee;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Decides from the database each time, so that a revocation holds at once on every node. */
@Component
public class Gate {
    /** How a caller spells a policy's digest. */
    public static final String DIGEST = "(sha256:)?[0-9a-fA-F]{64}";

    /** What the gate asks of a certificate unless its caller says otherwise. */
    public static final double USUAL_CONFIDENCE = 0.95;

    public static final double USUAL_IMPROVEMENT = 0;

    private static final String ACCEPTANCES = """
            select id, confidence, improvement, guarantee, extract(epoch from now() - issued_at), revoked_at is not null,
                   (select coalesce(sum(risk::numeric), 0) from risk_charge r where r.team = c.team and r.input_sha256 = c.input_sha256)
            from certificate c
            where team = ? and candidate_sha256 = ? and baseline_sha256 = ? and verdict = 'ACCEPT'
            order by id desc""";

    private static final String UNFINISHED = """
            select j.id from certification j join policy c on c.id = j.candidate_id join policy b on b.id = j.baseline_id
            where j.status in ('QUEUED', 'RUNNING') and j.team = ? and c.sha256 = ? and b.sha256 = ? limit 1""";

    private final JdbcClient jdbc;
    private final AuditTrail audit;

    Gate(JdbcClient jdbc, AuditTrail audit) {
        this.jdbc = jdbc;
        this.audit = audit;
    }

    GateAnswer ask(GateCriteria terms) {
        Function<GateCriteria.Acceptance, Optional<String>> objection = terms.objection();
        List<String> key = List.of(Caller.current().team(), terms.policyDigest(), terms.baselineDigest());
        List<GateCriteria.Acceptance> accepts = jdbc.sql(ACCEPTANCES)
                .params(key)
                .query((row, n) -> new GateCriteria.Acceptance(
                        row.getString(1),
                        row.getDouble(2),
                        row.getDouble(3),
                        Guarantee.valueOf(row.getString(4)),
                        row.getDouble(5),
                        row.getBoolean(6),
                        row.getDouble(7)))
                .list();
        for (GateCriteria.Acceptance accept : accepts) {
            if (objection.apply(accept).isEmpty()) {
                // An ALLOW that could not be recorded is not given.
                audit.record("ALLOWED", accept.id());
                return new GateAnswer(
                        GateAnswer.Decision.ALLOW,
                        "An ACCEPT covers this policy against this baseline.",
                        accept.id(),
                        accept.riskSpent());
            }
        }
        return jdbc.sql(UNFINISHED)
                .params(key)
                .query((row, n) -> row.getString(1))
                .optional()
                .map(job ->
                        new GateAnswer(GateAnswer.Decision.PENDING, "The policy is still being checked.", job, null))
                .or(() -> accepts.stream()
                        .findFirst()
                        .map(newest -> new GateAnswer(
                                GateAnswer.Decision.DENY,
                                "The newest ACCEPT " + objection.apply(newest).orElseThrow() + ".",
                                newest.id(),
                                newest.riskSpent())))
                .orElse(GateAnswer.deny("No ACCEPT covers this policy against this baseline."));
    }
}
