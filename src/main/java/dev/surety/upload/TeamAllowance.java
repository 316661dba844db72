package dev.surety.upload;

import dev.surety.access.Caller;
import dev.surety.engine.mdp.Figures;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.error.NoRoomException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.util.unit.DataSize;

/** What each team may take of the storage, and of the memory while its uploads arrive. */
@Component
public class TeamAllowance {
    private final Map<String, AtomicLong> heldByArrivals = new ConcurrentHashMap<>();
    private final TeamSettings settings;
    private final long share;
    private final JdbcClient jdbc;

    TeamAllowance(TeamSettings settings, HeapBudget memory, JdbcClient jdbc) {
        this.settings = settings;
        this.share = (long) (settings.uploadShare() * (double) memory.capacity());
        this.jdbc = jdbc;
    }

    @Schema(description = "What a team uses, and may use.")
    public record Usage(
            String team,

            @Schema(description = "The canonical bytes of its datasets, policies and models.")
            long storedBytes,

            @Schema(description = "Past this an upload gets 507. Absent if there is no quota.") @Nullable
            Long quotaBytes,

            @Schema(description = "The memory of this node that its uploads hold while they arrive.")
            long uploadMemoryBytes,

            @Schema(description = "Past this an upload waits on disk until all of it has come.")
            long uploadShareBytes) {}

    public Usage usage() {
        String team = Caller.current().team();
        DataSize quota = settings.quotaOf(team);
        return new Usage(team, stored(), quota == null ? null : quota.toBytes(), held().get(), share);
    }

    /** Wraps a file that the current team is still sending. */
    ArrivingFile arriving(InputStream body) {
        return new ArrivingFile(body, held(), share);
    }

    /**
     * Refuses an upload that takes the team past its storage quota. Call this in the transaction that has stored the
     * upload.
     */
    void requireWithinQuota() {
        DataSize quota = settings.quotaOf(Caller.current().team());
        if (quota == null) {
            return;
        }
        // Of two uploads that end together, the later one must count the earlier one.
        lockUploads();
        if (stored() > quota.toBytes()) {
            throw new NoRoomException(
                    "This would pass the team's storage quota of %s bytes. Delete or erase datasets, or ask the operator to raise surety.teams.quota."
                            .formatted(Figures.count(quota.toBytes())));
        }
    }

    /**
     * Locks the team's uploads until the transaction ends. One lock serves all that looks at a team's uploads as a
     * whole, so no two are taken in turn.
     */
    public void lockUploads() {
        jdbc.sql("select pg_advisory_xact_lock(hashtext(?))")
                .param("same rows " + Caller.current().team())
                .query()
                .listOfRows();
    }

    private long stored() {
        return jdbc.sql("""
                select coalesce(sum(bytes), 0) from blob where id in (
                    select blob_id from dataset where team = :team
                    union all select blob_id from policy where team = :team
                    union all select blob_id from model where team = :team)""")
                .param("team", Caller.current().team())
                .query(Long.class)
                .single();
    }

    private AtomicLong held() {
        return heldByArrivals.computeIfAbsent(Caller.current().team(), team -> new AtomicLong());
    }
}
