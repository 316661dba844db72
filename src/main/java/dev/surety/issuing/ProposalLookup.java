package dev.surety.issuing;

import dev.surety.access.Caller;
import dev.surety.dataset.SameRows;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Knows which policies the service fitted to which rows. */
@Component
public class ProposalLookup {

    /** A proposal to keep the baseline is none. A table that the team had before the first such job owes those rows nothing. */
    private static final String FITTED = """
            select first.asked is not null
               and not exists (select from policy p where p.team = :team and p.sha256 = :policy and p.created_at < first.asked)
            from (select min(j.created_at) as asked
                  from certificate c join certification j on j.id = c.id
                  where c.team = :team and c.proposed and c.candidate_sha256 = :policy and c.baseline_sha256 <> :policy
                    and c.input_sha256 = any (%s)) first""".formatted(SameRows.digestsQuery(":team", "cast(:input as text)"));

    private final JdbcClient jdbc;

    ProposalLookup(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Returns whether the team got this policy as a proposal from the input, or from one that shares rows with it. */
    public boolean wasFittedTo(String input, String policy) {
        return jdbc.sql(FITTED)
                .param("team", Caller.current().team())
                .param("input", input)
                .param("policy", policy)
                .query(Boolean.class)
                .single();
    }
}
