package dev.surety.trial;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.access.Caller;
import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.FindingBody;
import dev.surety.engine.advice.FindingCode;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.kernel.TrialState;
import dev.surety.job.JobStatus;
import dev.surety.platform.Ids;
import dev.surety.platform.RequestMemory;
import dev.surety.platform.error.NotFoundException;
import dev.surety.platform.web.Paging;
import dev.surety.policy.StoredPolicy;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** A team's trials and their batches, in the database. */
@Component
class TrialStore {
    private static final String COLUMNS =
            "select id, status, request, parameters, applied, findings, harm, certificate_id, lifted_at, created_at, first_reading from trial where team = ? ";

    private final JdbcClient jdbc;
    private final RequestMemory memory;

    TrialStore(JdbcClient jdbc, RequestMemory memory) {
        this.jdbc = jdbc;
        this.memory = memory;
    }

    /**
     * Holds a stored trial.
     *
     * @param applied how many of its batches have been worked out
     * @param firstReading how the log was read whose REJECT started it, or else empty
     */
    record Row(
            UUID id,
            TrialStatus status,
            CertificationRequest request,
            Map<String, String> parameters,
            int applied,
            List<FindingBody> findings,
            @Nullable String harm,
            @Nullable UUID certificate,
            @Nullable Instant liftedAt,
            Instant createdAt,
            Map<String, String> firstReading) {
        /** Returns the first finding that is not waived. */
        Optional<FindingBody> stopping() {
            List<FindingCode> waived = requireNonNullElse(request.waive(), List.of());
            return findings.stream()
                    .filter(finding -> !waived.contains(finding.code()))
                    .findFirst();
        }
    }

    /**
     * Holds a stored batch.
     *
     * @param position from 0
     */
    record BatchRow(
            int position,
            UUID job,
            UUID dataset,
            String sha256,
            BatchOutline outline,
            @Nullable TrialLook look,
            JobStatus status,
            @Nullable String failure) {}

    UUID add(
            CertificationRequest request,
            Map<String, String> parameters,
            Map<String, String> firstReading,
            StoredPolicy baseline,
            StoredPolicy candidate,
            @Nullable StoredPolicy logger,
            @Nullable UUID source) {
        UUID id = Ids.next();
        jdbc.sql("""
                insert into trial (id, team, status, request, parameters, baseline_id, candidate_id, logger_id, baseline_sha256, candidate_sha256, confidence, format, first_reading, name, source_id, created_at)
                        values (?, ?, 'OPEN', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, now())""")
                .params(
                        id,
                        Caller.current().team(),
                        StoredJson.write(request),
                        StoredJson.write(parameters),
                        baseline.id(),
                        candidate.id())
                .param(logger == null ? null : logger.id())
                .params(baseline.sha256(), candidate.sha256(), requireNonNull(request.confidence()), TrialState.FORMAT)
                .param(StoredJson.write(firstReading))
                .param(request.name())
                .param(source)
                .update();
        return id;
    }

    List<UUID> startedFrom(UUID certification) {
        return jdbc.sql("select id from trial where team = ? and source_id = ? order by id")
                .params(Caller.current().team(), certification)
                .query((row, n) -> row.getObject(1, UUID.class))
                .list();
    }

    Row get(String id) {
        return one(id, "");
    }

    /**
     * Locks the trial until the transaction ends, so that batches, their results and the trial's end come in one order.
     */
    Row lock(String id) {
        return one(id, " for update");
    }

    List<Paging.Sized> list(@Nullable String name, UUID before, Limit limit) {
        return jdbc.sql(
                        "select id, octet_length(request) as bytes from trial where team = ? and id < ? and (?::text is null or name = ?) order by id desc limit ?")
                .params(Caller.current().team(), before)
                .param(name)
                .param(name)
                .param(limit.max())
                .query(Paging.Sized.class)
                .list();
    }

    /**
     * Returns the trial's state after so many batches. The result is empty if the trial has gone on since, or has had
     * none.
     */
    Optional<TrialState> state(UUID trial, int applied) {
        return jdbc.sql("select state from trial where id = ? and applied = ? and state is not null and format = ?")
                .params(trial, applied, TrialState.FORMAT)
                .query((row, n) -> StoredJson.read(row.getString(1), TrialState.class))
                .optional();
    }

    List<BatchRow> batches(UUID trial) {
        return batchRows("b.trial_id = ?", trial);
    }

    BatchRow batch(UUID trial, int position) {
        return batchRows("b.trial_id = ? and b.position = ?", trial, position).get(0);
    }

    /** Returns the trial's id, and the batch's position in it. */
    Map.Entry<UUID, Integer> placeOf(UUID job) {
        return jdbc.sql("select trial_id, position from trial_batch where job_id = ?")
                .param(job)
                .query((row, n) -> Map.entry(row.getObject(1, UUID.class), row.getInt(2)))
                .single();
    }

    void addBatch(UUID trial, int position, UUID job, BatchAdmission.Admitted batch) {
        jdbc.sql("insert into trial_batch (trial_id, position, job_id, dataset_id, outline) values (?, ?, ?, ?, ?)")
                .params(trial, position, job, batch.dataset().id(), StoredJson.write(batch.outline()))
                .update();
        jdbc.sql("update trial set parameters = ? where id = ?")
                .params(StoredJson.write(batch.dataset().parameters()), trial)
                .update();
    }

    void apply(UUID trial, int position, TrialState state, @Nullable TrialLook look) {
        jdbc.sql("update trial set applied = ?, state = ?, findings = ? where id = ?")
                .params(position + 1, StoredJson.write(state), StoredJson.write(state.findings()), trial)
                .update();
        jdbc.sql("update trial_batch set look = ? where trial_id = ? and position = ?")
                .param(look == null ? null : StoredJson.write(look))
                .params(trial, position)
                .update();
    }

    void accept(UUID trial, UUID certificate) {
        jdbc.sql("update trial set status = 'ACCEPTED', certificate_id = ? where id = ?")
                .params(certificate, trial)
                .update();
    }

    void harm(UUID trial, String what) {
        jdbc.sql("update trial set status = 'HARMFUL', harm = ? where id = ?")
                .params(what, trial)
                .update();
    }

    void close(UUID trial) {
        jdbc.sql("update trial set status = 'CLOSED' where id = ?").param(trial).update();
    }

    void lift(UUID trial) {
        jdbc.sql("update trial set lifted_at = now() where id = ?").param(trial).update();
    }

    private Row one(String id, String lock) {
        return Ids.parse(id)
                .flatMap(key -> rows("and id = ?" + lock, key).stream().findFirst())
                .orElseThrow(() -> NotFoundException.of("trial", id));
    }

    private List<Row> rows(String rest, Object... parameters) {
        return jdbc.sql(COLUMNS + rest)
                .param(Caller.current().team())
                .params(parameters)
                .query((row, n) -> new Row(
                        row.getObject(1, UUID.class),
                        TrialStatus.valueOf(row.getString(2)),
                        memory.read(row.getString(3), CertificationRequest.class),
                        StoredJson.readTexts(row.getString(4)),
                        row.getInt(5),
                        List.of(StoredJson.read(row.getString(6), FindingBody[].class)),
                        row.getString(7),
                        row.getObject(8, UUID.class),
                        row.getTimestamp(9) == null ? null : row.getTimestamp(9).toInstant(),
                        row.getTimestamp(10).toInstant(),
                        StoredJson.readTexts(row.getString(11))))
                .list();
    }

    private List<BatchRow> batchRows(String condition, Object... parameters) {
        return jdbc.sql("""
                select b.position, b.job_id, b.dataset_id, d.sha256, b.outline, b.look, j.status, j.failure
                from trial_batch b join certification j on j.id = b.job_id join dataset d on d.id = b.dataset_id
                where %s order by b.position""".formatted(condition))
                .params(parameters)
                .query((row, n) -> new BatchRow(
                        row.getInt(1),
                        row.getObject(2, UUID.class),
                        row.getObject(3, UUID.class),
                        row.getString(4),
                        StoredJson.read(row.getString(5), BatchOutline.class),
                        row.getString(6) == null ? null : StoredJson.read(row.getString(6), TrialLook.class),
                        JobStatus.valueOf(row.getString(7)),
                        row.getString(8)))
                .list();
    }
}
