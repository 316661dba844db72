package dev.surety.dataset;

import dev.surety.access.AuditTrail;
import dev.surety.access.Caller;
import dev.surety.platform.Ids;
import dev.surety.platform.error.ConflictException;
import java.time.Clock;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Removes a dataset's rows for good, and keeps what its certificates and the risk ledger need. */
@Component
class DatasetEraser {
    /** A trial needs every batch until its ACCEPT. After that, one that keeps running sums needs only its last. */
    private static final String USERS = """
            select 'the job ' || id || '. Cancel it, or wait for its end' from certification
            where dataset_id = :id and status in ('QUEUED', 'RUNNING') and not is_batch
            union all
            select 'the trial ' || t.id || case when j.status in ('QUEUED', 'RUNNING') then '. Wait for its batch' else '. Close it first' end
            from trial_batch b join trial t on t.id = b.trial_id join certification j on j.id = b.job_id
            where b.dataset_id = :id and (j.status in ('QUEUED', 'RUNNING') or t.status = 'OPEN' or (t.status = 'ACCEPTED'
                and (b.position + 1 >= t.applied or not (b.outline::json ->> 'running')::boolean)))
            limit 1""";

    private final DatasetStore datasets;
    private final SameRows sameRows;
    private final JdbcClient jdbc;
    private final AuditTrail audit;
    private final Clock clock;

    DatasetEraser(DatasetStore datasets, SameRows sameRows, JdbcClient jdbc, AuditTrail audit, Clock clock) {
        this.datasets = datasets;
        this.sameRows = sameRows;
        this.jdbc = jdbc;
        this.audit = audit;
        this.clock = clock;
    }

    /** Erases a dataset. A second erasure changes nothing. */
    @Transactional
    StoredDataset erase(String id, String reason) {
        // A job that is being queued on the dataset holds a weaker lock, so it is either seen below or refused.
        Ids.parse(id)
                .ifPresent(key -> jdbc.sql("select 1 from dataset where id = ? and team = ? for update")
                        .params(key, Caller.current().team())
                        .query()
                        .listOfRows());
        StoredDataset dataset = datasets.get(id);
        if (dataset.erasure() == null) {
            jdbc.sql(USERS)
                    .param("id", dataset.id())
                    .query(String.class)
                    .optional()
                    .ifPresent(user -> {
                        throw new ConflictException("The dataset is still needed by " + user + ".");
                    });
            datasets.erase(dataset, new Erasure(reason, Caller.current().name(), clock.instant(), null));
            audit.record("ERASED", id);
        }
        return dataset;
    }

    /**
     * Returns the ids of the team's unerased datasets that share rows with this one. Each upload of a file is a dataset
     * of its own.
     */
    List<String> othersWithRowsOf(StoredDataset dataset) {
        return jdbc.sql("select id from dataset where team = ? and sha256 = any (?) and erased_at is null order by id")
                .params(Caller.current().team(), sameRows.of(dataset.sha256()).toArray(String[]::new))
                .query((row, n) -> row.getString(1))
                .list();
    }
}
