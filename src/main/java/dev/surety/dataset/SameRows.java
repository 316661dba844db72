package dev.surety.dataset;

import dev.surety.access.Caller;
import dev.surety.internal.ingest.sketch.RowFingerprint;
import dev.surety.upload.TeamAllowance;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Links a team's datasets that share rows. It goes by digest, so that deleting a dataset forgets nothing. */
@Component
public class SameRows {

    /** Fingerprints held at a time, which is about 20 MB at most. */
    private static final int FETCHED = 32;

    private final JdbcClient jdbc;
    private final TeamAllowance teams;

    SameRows(JdbcClient jdbc, TeamAllowance teams) {
        this.teams = teams;
        this.jdbc = jdbc;
    }

    /**
     * Returns an SQL array of an input's digest and of those that share rows with it. Links are not followed further,
     * since the two ends of a chain of sliding windows share nothing.
     *
     * @param team an SQL expression, as is the input's digest
     */
    public static String digestsQuery(String team, String input) {
        return "(array(select s.other_sha256 from same_rows s where s.team = %1$s and s.input_sha256 = %2$s) || %2$s)"
                .formatted(team, input);
    }

    /** Keeps a dataset's fingerprint, and links it to each earlier one that shares rows with it. */
    @Transactional
    void add(String digest, RowFingerprint fingerprint) {
        String team = Caller.current().team();
        // Of two uploads that end together, the later one must see the earlier one.
        teams.lockUploads();
        byte[] bytes = fingerprint.toBytes();
        int added = jdbc.sql(
                        "insert into fingerprint (team, input_sha256, sha256, format, data) values (?, ?, ?, ?, ?) on conflict do nothing")
                .params(team, digest, DigestUtils.sha256Hex(bytes), RowFingerprint.FORMAT, bytes)
                .update();
        if (added == 0) {
            return;
        }
        List<String> linked = new ArrayList<>();
        RowCallbackHandler compare = row -> {
            if (fingerprint.sharesRowsWith(RowFingerprint.fromBytes(row.getBytes(2)))) {
                linked.add(row.getString(1));
            }
        };
        jdbc.sql("select input_sha256, data from fingerprint where team = ? and input_sha256 <> ? and format = ?")
                .params(team, digest, RowFingerprint.FORMAT)
                .withFetchSize(FETCHED)
                .query(compare);
        // A trial's digest has no fingerprint, and shares whatever its batches do.
        List<String> trials = jdbc.sql("""
                select distinct c.input_sha256 from same_rows s join certificate c on c.team = s.team and c.input_sha256 = s.other_sha256
                where s.team = ? and s.input_sha256 = any (?) and c.trial is not null""")
                .params(team, linked.toArray(String[]::new))
                .query((row, n) -> row.getString(1))
                .list();
        Stream.concat(linked.stream(), trials.stream()).forEach(other -> link(digest, other));
    }

    /** Returns the input's digest, and those of the datasets that share rows with it. */
    public Set<String> of(String digest) {
        return Set.copyOf(jdbc.sql("select unnest(" + digestsQuery(":team", "cast(:input as text)") + ")")
                .param("team", Caller.current().team())
                .param("input", digest)
                .query((row, n) -> row.getString(1))
                .list());
    }

    /** Makes the digest of several datasets share the rows of each. */
    @Transactional
    public void join(String whole, List<String> parts) {
        parts.stream()
                .flatMap(part -> of(part).stream())
                .distinct()
                .filter(other -> !other.equals(whole))
                .forEach(other -> link(whole, other));
    }

    private void link(String digest, String other) {
        String team = Caller.current().team();
        jdbc.sql(
                        "insert into same_rows (team, input_sha256, other_sha256) values (?, ?, ?), (?, ?, ?) on conflict do nothing")
                .params(team, digest, other, team, other, digest)
                .update();
    }

    boolean lacksFingerprint(String digest) {
        return jdbc.sql("select not exists (select from fingerprint where team = ? and input_sha256 = ?)")
                .params(Caller.current().team(), digest)
                .query(Boolean.class)
                .single();
    }

    /** Returns the team's newest datasets without a fingerprint, up to a total of rows. Larger ones are passed over. */
    List<UUID> unknown(int mostRows, int mostDatasets) {
        return jdbc.sql("""
                        select id from (
                            select id, sum(rows) over (order by id desc) as total from dataset d
                            where team = :team and rows <= :rows
                              and not exists (select from fingerprint f where f.team = d.team and f.input_sha256 = d.sha256)
                        ) unknown where total <= :rows order by id desc limit :datasets""")
                .param("team", Caller.current().team())
                .param("rows", mostRows)
                .param("datasets", mostDatasets)
                .query((row, n) -> row.getObject(1, UUID.class))
                .list();
    }
}
