package dev.surety.issuing;

import dev.surety.access.Caller;
import dev.surety.dataset.SameRows;
import dev.surety.engine.RiskCharge;
import dev.surety.internal.kernel.LedgerKey;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** The risk spent on each dataset's rows, whichever upload held them. A set or a test is charged once, however often it is used. */
@Component
public class RiskLedger {

    private final JdbcClient jdbc;

    RiskLedger(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Returns the total so far. */
    @Transactional(propagation = Propagation.MANDATORY)
    public double charge(String input, List<RiskCharge> charges) {
        // Of two jobs that end together, the later one must see the earlier one's charge, even on another upload.
        jdbc.sql("select pg_advisory_xact_lock(hashtext(?))")
                .param("risk " + Caller.current().team())
                .query()
                .listOfRows();
        for (RiskCharge charge : charges) {
            jdbc.sql(
                            "insert into risk_charge (input_sha256, test, risk, team) values (?, ?, ?, ?) on conflict do nothing")
                    .params(input, charge.key(), charge.risk(), Caller.current().team())
                    .update();
        }
        return spentOn(input);
    }

    /**
     * Returns the SQL for the total risk spent, so that another query can hold it and save a round trip.
     *
     * @param team an SQL expression, as is the input's digest
     */
    public static String spentQuery(String team, String input) {
        // In decimal, so that two risks of 0.05 meet a caller's limit of 0.1. A trial is charged to each batch, and
        // counts once.
        return """
                select coalesce(sum(risk::numeric), 0) from (
                    select distinct case when r.test like '%s%%' then '' else r.input_sha256 end, r.test, r.risk
                    from (values (%s::text, %s::text)) asked (team, input)
                    join risk_charge r on r.team = asked.team and r.input_sha256 = any (%s)) tests""".formatted(LedgerKey.OF_TRIAL, team, input, SameRows.digestsQuery("asked.team", "asked.input"));
    }

    /**
     * Returns the risk that the team has spent on an input.
     *
     * @param input the digest of a dataset or model
     */
    public double spentOn(String input) {
        return jdbc.sql(spentQuery("?", "?"))
                .params(Caller.current().team(), input)
                .query(Double.class)
                .single();
    }
}
