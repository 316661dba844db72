package dev.surety.issuing;

import static java.util.Objects.requireNonNullElse;

import dev.surety.access.Caller;
import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.FindingBody;
import dev.surety.dataset.SameRows;
import dev.surety.engine.Guarantee;
import dev.surety.engine.advice.FindingCode;
import dev.surety.internal.json.StoredJson;
import dev.surety.platform.RequestMemory;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** What the caller's team has on a candidate against a baseline, both given by digest. */
@Component
public class AcceptanceLookup {

    /** The digests are in subqueries, or PostgreSQL would plan it anew for each call, which takes longer than running it. */
    private static final String ACCEPTANCES = """
            select c.id, c.confidence, c.improvement, c.guarantee, extract(epoch from now() - c.issued_at), c.revoked_at is not null,
                   (%s),
                   case when c.evidence_version is null and c.guarantee = 'FINITE_SAMPLE' then c.doubt else '' end, c.body,
                   (select r.id from certificate r
                    where r.team = :team and r.candidate_sha256 = any ((select :candidate)::text[])
                      and r.baseline_sha256 = any ((select :baseline)::text[])
                      and r.revoked_at is not null and r.verdict = 'ACCEPT' and r.id < c.id and r.input_sha256 = any (%s) limit 1),
                   (select b.id from certificate b
                    where b.team = :team and b.candidate_sha256 = any ((select :candidate)::text[])
                      and b.baseline_sha256 = any ((select :baseline)::text[])
                      and b.blocks_policy and b.lifted_at is null limit 1),
                   exists (select from certificate o
                    where o.team = :team and o.candidate_sha256 = any ((select :baseline)::text[])
                      and o.baseline_sha256 = any ((select :candidate)::text[])
                      and o.verdict = 'ACCEPT' and o.improvement > 0),
                   (select t.id from trial t
                    where t.team = :team and t.candidate_sha256 = any ((select :candidate)::text[])
                      and t.baseline_sha256 = any ((select :baseline)::text[])
                      and t.status = 'HARMFUL' and t.lifted_at is null limit 1),
                   (select f.id from certificate f
                    where f.team = :team and f.candidate_sha256 = any ((select :candidate)::text[])
                      and f.baseline_sha256 = any ((select :baseline)::text[])
                      and f.verdict = 'ACCEPT' and f.input_sha256 = any (%2$s) order by f.id limit 1),
                (select t.findings from trial t where c.trial is not null and t.certificate_id = c.id)
            from certificate c
            where c.team = :team and c.candidate_sha256 = any ((select :candidate)::text[])
              and c.baseline_sha256 = any ((select :baseline)::text[]) and c.verdict = 'ACCEPT'
            order by c.id desc""".formatted(
            RiskLedger.spentQuery("c.team", "c.input_sha256"), SameRows.digestsQuery("c.team", "c.input_sha256"));

    /** The window starts before the certificate and not before today, so that waiting does not clear a lucky tenth try. */
    private static final String OTHER_TESTS = """
            select coalesce(sum(1 - confidence::numeric), 0) from (
                select o.input_sha256, o.improvement, o.confidence
                from certificate c join certificate o on o.team = c.team
                where c.id = :id and o.candidate_sha256 = any (:candidate) and o.baseline_sha256 = any (:baseline)
                  and o.issued_at > c.issued_at - interval '30 days' and o.input_sha256 <> all (%s)
                union
                select t.id::text, 0, t.confidence from certificate c join trial t on t.team = c.team
                where c.id = :id and t.candidate_sha256 = any (:candidate) and t.baseline_sha256 = any (:baseline)
                  and t.certificate_id is null and not exists (
                    select from risk_charge r where r.team = c.team and r.test = 'trial ' || t.id and r.input_sha256 = any (%1$s))
                  and exists (
                    select from trial_batch b join certification j on j.id = b.job_id
                    where b.trial_id = t.id and j.created_at > c.issued_at - interval '30 days')) tests""".formatted(SameRows.digestsQuery("c.team", "c.input_sha256"));

    private static final String UNFINISHED = """
            select j.id from certification j join policy c on c.id = j.candidate_id join policy b on b.id = j.baseline_id
            where j.status in ('QUEUED', 'RUNNING') and not j.is_batch and j.team = ? and c.sha256 = any (?) and b.sha256 = any (?) limit 1""";

    private final JdbcClient jdbc;
    private final RequestMemory memory;
    private final CertificateReview review;

    AcceptanceLookup(JdbcClient jdbc, RequestMemory memory, CertificateReview review) {
        this.review = review;
        this.jdbc = jdbc;
        this.memory = memory;
    }

    /**
     * An ACCEPT as it stands now.
     *
     * @param riskSpent on its data, later requests included
     * @param doubt why {@link CertificateReview} counts its guarantee as less than was signed
     * @param coveredBy an earlier, revoked ACCEPT of the same policies on the same rows
     * @param blockedBy a certificate whose revocation blocks the policy
     * @param contested whether the baseline has also been proved to beat the candidate, on whatever question
     * @param harmedIn a trial that has proved the policy harmful
     * @param firstOnRows the earliest ACCEPT of the same policies on the same rows, which may be this one
     * @param contradiction a finding that its trial made afterwards, and has not waived
     */
    public record Acceptance(
            String id,
            double confidence,
            double improvement,
            Guarantee guarantee,
            double ageSeconds,
            boolean revoked,
            double riskSpent,
            @Nullable String doubt,
            String storedBody,
            Supplier<CertificationRequest> fetchRequest,
            @Nullable String coveredBy,
            @Nullable String blockedBy,
            boolean contested,
            @Nullable String harmedIn,
            String firstOnRows,
            @Nullable FindingBody contradiction) {
        public CertificateBody body() {
            return StoredJson.read(storedBody, CertificateBody.class);
        }

        /** Returns the certificate's request, which is fetched only when it is needed, since it can be large. */
        public CertificationRequest request() {
            return fetchRequest.get();
        }
    }

    /** Returns the risk of the tests of these policies on other rows than the certificate's, from 30 days before it. */
    public double riskElsewhere(Acceptance accept, String[] candidate, String[] baseline) {
        return jdbc.sql(OTHER_TESTS)
                .params(Map.of("id", UUID.fromString(accept.id()), "candidate", candidate, "baseline", baseline))
                .query(Double.class)
                .single();
    }

    /** Returns the digests of the external policies that stand for an artifact. */
    public String[] policiesOf(String artifact) {
        return jdbc.sql("select distinct sha256 from policy where team = ? and artifact_sha256 = ?")
                .params(Caller.current().team(), artifact)
                .query((row, n) -> row.getString(1))
                .list()
                .toArray(String[]::new);
    }

    /** Returns the ACCEPTs of the candidate against the baseline, newest first and the revoked ones included. */
    public List<Acceptance> acceptances(String[] candidate, String[] baseline) {
        Map<UUID, String> doubts = new HashMap<>();
        Set<UUID> unexamined = new HashSet<>();
        JdbcClient.MappedQuerySpec<Acceptance> query = jdbc.sql(ACCEPTANCES)
                .params(Map.of("team", Caller.current().team(), "candidate", candidate, "baseline", baseline))
                .query((row, n) -> {
                    UUID id = row.getObject(1, UUID.class);
                    String doubt = doubts.getOrDefault(id, row.getString(8));
                    if (doubt == null) {
                        unexamined.add(id);
                    }
                    return acceptance(
                            row,
                            doubt == null
                                    ? "is still to be examined under this release's rules"
                                    : StringUtils.trimToNull(doubt));
                });
        List<Acceptance> found = query.list();
        // An examination needs a connection of its own, so it waits until the rows have been read.
        unexamined.forEach(id -> doubts.put(id, review.doubt(id).orElse("")));
        return doubts.isEmpty() ? found : query.list();
    }

    private CertificationRequest requestOf(UUID id) {
        return memory.read(
                jdbc.sql("select request from certification where id = ?")
                        .param(id)
                        .query(String.class)
                        .single(),
                CertificationRequest.class);
    }

    private Acceptance acceptance(ResultSet row, @Nullable String reviewed) throws SQLException {
        UUID id = row.getObject(1, UUID.class);
        String doubt = reviewed;
        List<FindingBody> ofTrial =
                List.of(StoredJson.read(requireNonNullElse(row.getString(15), "[]"), FindingBody[].class));
        List<FindingCode> waived =
                ofTrial.isEmpty() ? List.of() : requireNonNullElse(requestOf(id).waive(), List.of());
        if (doubt == null && !ofTrial.isEmpty() && row.getString(4).equals(Guarantee.FINITE_SAMPLE.name())) {
            doubt = "was followed by the waived finding " + ofTrial.get(0).code() + " in its trial";
        }
        return new Acceptance(
                row.getString(1),
                row.getDouble(2),
                row.getDouble(3),
                doubt == null ? Guarantee.valueOf(row.getString(4)) : Guarantee.CONDITIONAL,
                row.getDouble(5),
                row.getBoolean(6),
                row.getDouble(7),
                doubt,
                row.getString(9),
                () -> requestOf(id),
                row.getString(10),
                row.getString(11),
                row.getBoolean(12),
                row.getString(13),
                row.getString(14),
                ofTrial.stream()
                        .filter(finding -> !waived.contains(finding.code()))
                        .findFirst()
                        .orElse(null));
    }

    /** A trial that is open, or one whose proof of harm blocks the policy. */
    public record TrialNews(String id, boolean harmful) {}

    /** Returns a trial of these policies, if there is one. A harmful trial comes first. */
    public Optional<TrialNews> trial(String[] candidate, String[] baseline) {
        return jdbc.sql("""
                select id, status = 'HARMFUL' as harmful from trial
                where team = ? and candidate_sha256 = any (?) and baseline_sha256 = any (?) and (status = 'OPEN' or (status = 'HARMFUL' and lifted_at is null))
                order by harmful desc limit 1""")
                .params(Caller.current().team(), candidate, baseline)
                .query(TrialNews.class)
                .optional();
    }

    /** Returns the id of a job that is still checking the candidate. */
    public Optional<String> unfinishedJob(String[] candidate, String[] baseline) {
        return jdbc.sql(UNFINISHED)
                .params(Caller.current().team(), candidate, baseline)
                .query((row, n) -> row.getString(1))
                .optional();
    }
}
