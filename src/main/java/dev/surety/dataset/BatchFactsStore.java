package dev.surety.dataset;

import dev.surety.internal.ingest.log.BatchFacts;
import dev.surety.internal.ingest.log.BatchFactsFinder;
import dev.surety.internal.ingest.sketch.IdSet;
import dev.surety.internal.json.StoredJson;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.util.List;
import java.util.UUID;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Keeps what trials need to know of a dataset's file: its {@link BatchFacts}, and the hashes of all its ids. */
@Component
public class BatchFactsStore {
    /** A part is about a megabyte, and a few are held at a time. */
    private static final int IDS_PER_PART = 100_000;

    private static final int PARTS_FETCHED = 4;

    private final JdbcClient jdbc;

    BatchFactsStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Stores a dataset's batch facts and ids. Call this in the transaction that stores the dataset. */
    void add(UUID dataset, BatchFactsFinder.Found found) {
        jdbc.sql("insert into batch_facts (dataset_id, format, facts) values (?, ?, ?)")
                .params(dataset, BatchFacts.FORMAT, StoredJson.write(found.facts()))
                .update();
        found.ids().forEach(ids -> add(dataset, ids));
    }

    /** Stores a column's ids, unless they are stored already or the dataset has just been erased. */
    public void add(UUID dataset, IdSet ids) {
        for (int from = 0; from < ids.size(); from += IDS_PER_PART) {
            jdbc.sql("""
                    insert into dataset_ids (dataset_id, name, part, format, identifies, same_action_by_chance, ids)
                    select id, ?, ?, ?, ?, ?, ? from dataset where id = ? and erased_at is null for key share
                    on conflict do nothing""")
                    .params(ids.column(), from / IDS_PER_PART, IdSet.FORMAT, ids.identifies(), ids.sameActionByChance())
                    .param(ids.toBytes(from, Math.min(ids.size(), from + IDS_PER_PART)))
                    .param(dataset)
                    .update();
        }
    }

    /**
     * Deletes a dataset's batch facts and ids. A complete list of hashes would still tell whether a given person was in
     * the log, so an erasure removes it.
     */
    void erase(UUID dataset) {
        jdbc.sql("delete from dataset_ids where dataset_id = ?").param(dataset).update();
        jdbc.sql("delete from batch_facts where dataset_id = ?").param(dataset).update();
    }

    public BatchFacts factsOf(StoredDataset dataset) {
        return jdbc.sql("select facts from batch_facts where dataset_id = ? and format = ?")
                .params(dataset.id(), BatchFacts.FORMAT)
                .query((row, n) -> StoredJson.read(row.getString(1), BatchFacts.class))
                .optional()
                .orElse(BatchFacts.UNKNOWN);
    }

    /** Returns the names of the dataset's columns whose ids are stored. */
    public List<String> columnsOf(UUID dataset) {
        return jdbc.sql("select name from dataset_ids where dataset_id = ? and part = 0 order by name")
                .param(dataset)
                .query((row, n) -> row.getString(1))
                .list();
    }

    /** Returns those of the datasets that still have their rows, and whose episodes' ids are not stored. */
    public List<UUID> withoutOwners(List<UUID> datasets) {
        return jdbc.sql("""
                select id from dataset d where id = any (?) and erased_at is null
                    and not exists (select from dataset_ids i where i.dataset_id = d.id and i.name = ?)""")
                .params(datasets.toArray(UUID[]::new), IdSet.OWNER)
                .query((row, n) -> row.getObject(1, UUID.class))
                .list();
    }

    /** Holds one column of a dataset against that of earlier ones. The caller holds the memory for the dataset's own ids. */
    @Transactional(propagation = Propagation.MANDATORY)
    public IdSet.Overlap overlap(UUID dataset, String column, List<UUID> earlier) {
        int size = jdbc.sql("select sum(octet_length(ids)) / ? from dataset_ids where dataset_id = ? and name = ?")
                .params(IdSet.BYTES_PER_ID, dataset, column)
                .query(Integer.class)
                .single();
        LongBuffer hashes = LongBuffer.allocate(size);
        ShortBuffer actions = ShortBuffer.allocate(size);
        double[] chance = new double[1];
        forEachPart(List.of(dataset), column, row -> {
            chance[0] = row.getDouble(3);
            for (ByteBuffer in = ByteBuffer.wrap(row.getBytes(1)); in.hasRemaining(); ) {
                hashes.put(in.getLong());
                actions.put(in.getShort());
            }
        });
        IdSet.Overlap overlap = new IdSet.Overlap(hashes.array(), actions.array(), chance[0]);
        forEachPart(earlier, column, row -> overlap.add(row.getBytes(1), row.getBoolean(2)));
        return overlap;
    }

    private void forEachPart(List<UUID> datasets, String column, RowCallbackHandler reader) {
        jdbc.sql("""
                select ids, identifies, same_action_by_chance from dataset_ids
                where dataset_id = any (?) and name = ? and format = ? order by dataset_id, part""")
                .params(datasets.toArray(UUID[]::new), column, IdSet.FORMAT)
                .withFetchSize(PARTS_FETCHED)
                .query(reader);
    }
}
