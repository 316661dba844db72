package dev.surety.standard;

import dev.surety.access.AuditTrail;
import dev.surety.access.Caller;
import dev.surety.certification.CertificationRequest;
import dev.surety.dataset.DatasetStore;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.message.Message;
import dev.surety.platform.Ids;
import dev.surety.platform.RequestMemory;
import dev.surety.platform.error.NotFoundException;
import dev.surety.platform.web.Listing;
import dev.surety.platform.web.Paging;
import dev.surety.table.Findings;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** A team's standards, and what they ask of requests and certificates. */
@Component
public class StandardStore {
    private static final String FORMAT = "standard/1";
    private static final String SELECT =
            "select id, version, body, created_by, created_at from standard s where team = ? ";

    private final JdbcClient jdbc;
    private final DatasetStore datasets;
    private final AuditTrail audit;
    private final Clock clock;
    private final RequestMemory memory;

    StandardStore(JdbcClient jdbc, DatasetStore datasets, AuditTrail audit, Clock clock, RequestMemory memory) {
        this.memory = memory;
        this.jdbc = jdbc;
        this.datasets = datasets;
        this.audit = audit;
        this.clock = clock;
    }

    @Transactional
    Standard add(StandardTerms terms) {
        String body = StoredJson.write(terms.completed());
        String team = Caller.current().team();
        // Two versions that are written at once get two numbers.
        jdbc.sql("select pg_advisory_xact_lock(hashtext(?))")
                .param("standards " + team)
                .query()
                .listOfRows();
        UUID id = Ids.next();
        jdbc.sql(
                        "insert into standard (id, team, name, version, format, body, created_by, created_at) values (?, ?, ?, ?, ?, ?, ?, now())")
                .params(
                        id,
                        team,
                        terms.name(),
                        find(terms.name()).map(Standard::version).orElse(0) + 1,
                        FORMAT,
                        body,
                        Caller.current().name())
                .update();
        audit.record("STANDARD_SET", id);
        return get(terms.name());
    }

    /** Returns the newest version of the standard with this name, if there is one. */
    public Optional<Standard> find(String name) {
        return name.indexOf(0) >= 0
                ? Optional.empty()
                : read("and name = ? order by version desc limit 1", name).stream()
                        .findFirst();
    }

    public Standard get(String name) {
        return find(name)
                .orElseThrow(() -> new NotFoundException("There is no standard " + Findings.quote(name) + "."));
    }

    /** Lists the newest version of each standard. */
    public Listing<Standard> list(Paging paging) {
        return page(
                paging,
                "not exists (select from standard n where n.team = s.team and n.name = s.name and n.version > s.version)");
    }

    public Listing<Standard> versions(String name, Paging paging) {
        return page(paging, "name = ?", get(name).name());
    }

    private Listing<Standard> page(Paging paging, String condition, Object... parameters) {
        return paging.fetchWhatFits(
                        (before, limit) -> jdbc.sql("select id, octet_length(body) as bytes from standard s where "
                                        + condition + " and team = ? and id < ? order by id desc limit ?")
                                .params(parameters)
                                .params(Caller.current().team(), before, limit.max())
                                .query(Paging.Sized.class)
                                .list())
                .map(id -> read("and id = ?", id).get(0));
    }

    /** Fills in the question of the standard that the request names, and refuses a request or data that would weaken it. */
    public CertificationRequest applied(CertificationRequest request) {
        String name = request.standard();
        if (name == null) {
            return request.standardVersion() == null
                    ? request
                    : request.with(Collections.singletonMap("standardVersion", null));
        }
        Standard standard = find(name)
                .orElseThrow(() -> new Refusal("standard", "There is no standard " + Findings.quote(name) + "."));
        CertificationRequest filled = standard.fill(request).withDefaults();
        // A dataset that does not exist is refused as in any request.
        if (filled.datasetId() == null || datasets.find(filled.datasetId()).isPresent()) {
            requireMet(standard, filled);
        }
        return filled;
    }

    /** Returns the version that filled in a request's question, if it names a standard. */
    public Optional<Standard> versionOf(CertificationRequest request) {
        return request.standard() == null || request.standardVersion() == null
                ? Optional.empty()
                : read("and name = ? and version = ?", request.standard(), request.standardVersion()).stream()
                        .findFirst();
    }

    /** Holds a trial's batch to the version that the trial began under, so that a stricter one cannot stop it from seeing harm. */
    public void requireMet(CertificationRequest request) {
        versionOf(request).ifPresent(standard -> requireMet(standard, request));
    }

    private void requireMet(Standard standard, CertificationRequest request) {
        shortfall(standard, request).ifPresent(found -> {
            throw new Refusal(
                    found.field(),
                    Message.of(
                            "The request does not meet the standard %s: it %s.",
                            Findings.quote(standard.name()), found.lack()));
        });
    }

    /**
     * Returns how a request falls short of a standard now, if it does.
     *
     * @param request with its defaults filled in
     */
    public Optional<Shortfall> shortfall(Standard standard, CertificationRequest request) {
        return Shortfall.of(
                standard,
                request,
                request.datasetId() == null ? null : datasets.get(request.datasetId()),
                clock.instant());
    }

    private List<Standard> read(String rest, Object... parameters) {
        return jdbc.sql(SELECT + rest)
                .param(Caller.current().team())
                .params(parameters)
                .query((row, n) -> new Standard(
                        row.getObject(1, UUID.class),
                        row.getInt(2),
                        memory.read(row.getString(3), StandardTerms.class),
                        row.getString(4),
                        row.getTimestamp(5).toInstant()))
                .list();
    }
}
