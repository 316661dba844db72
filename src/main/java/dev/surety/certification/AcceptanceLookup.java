package dev.surety.certification;

import dev.surety.access.Caller;
import dev.surety.certification.risk.RiskLedger;
import dev.surety.engine.Guarantee;
import dev.surety.platform.StoredJson;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** What the caller's team has on a candidate against a baseline, both given by digest. Each answer takes one query. */
@Component
public class AcceptanceLookup {

    private static final String ACCEPTANCES = """
            select id, confidence, improvement, guarantee, extract(epoch from now() - issued_at), revoked_at is not null, (%s),
                   case when plan_id is null and guarantee = 'FINITE_SAMPLE' then body end
            from certificate c
            where team = ? and candidate_sha256 = any (?) and baseline_sha256 = any (?) and verdict = 'ACCEPT'
            order by id desc""".formatted(RiskLedger.spentQuery("c.team", "c.input_sha256"));

    private static final String UNFINISHED = """
            select j.id from certification j join policy c on c.id = j.candidate_id join policy b on b.id = j.baseline_id
            where j.status in ('QUEUED', 'RUNNING') and j.team = ? and c.sha256 = any (?) and b.sha256 = any (?) limit 1""";

    private final JdbcClient jdbc;

    AcceptanceLookup(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /**
     * An ACCEPT as it stands now.
     *
     * @param riskSpent on its data, later requests included
     * @param doubt the {@link DoubtedPremise} for which its guarantee counts as less than was signed
     */
    public record Acceptance(
            String id,
            double confidence,
            double improvement,
            Guarantee guarantee,
            double ageSeconds,
            boolean revoked,
            double riskSpent,
            @Nullable String doubt) {}

    /** The digests of the external policies that stand for an artifact. */
    public String[] policiesOf(String artifact) {
        return jdbc.sql("select distinct sha256 from policy where team = ? and artifact_sha256 = ?")
                .params(Caller.current().team(), artifact)
                .query((row, n) -> row.getString(1))
                .list()
                .toArray(String[]::new);
    }

    /** Newest first, the revoked ones included. */
    public List<Acceptance> acceptances(String[] candidate, String[] baseline) {
        return jdbc.sql(ACCEPTANCES)
                .params(Caller.current().team(), candidate, baseline)
                .query((row, n) -> acceptance(row))
                .list();
    }

    private static Acceptance acceptance(ResultSet row) throws SQLException {
        String doubt = Optional.ofNullable(row.getString(8))
                .flatMap(body -> DoubtedPremise.of(StoredJson.read(body, CertificateBody.class)))
                .orElse(null);
        return new Acceptance(
                row.getString(1),
                row.getDouble(2),
                row.getDouble(3),
                doubt == null ? Guarantee.valueOf(row.getString(4)) : Guarantee.CONDITIONAL,
                row.getDouble(5),
                row.getBoolean(6),
                row.getDouble(7),
                doubt);
    }

    /** The id of a job that is still checking the candidate. */
    public Optional<String> unfinishedJob(String[] candidate, String[] baseline) {
        return jdbc.sql(UNFINISHED)
                .params(Caller.current().team(), candidate, baseline)
                .query((row, n) -> row.getString(1))
                .optional();
    }
}
