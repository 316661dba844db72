package dev.surety.dataset;

import dev.surety.access.Caller;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.policy.StoredPolicy;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Recognises a baseline that was made from a log's own action frequencies, which makes a guarantee conditional. */
@Component
public class LoggedPolicies {

    private final JdbcClient jdbc;

    LoggedPolicies(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /**
     * Returns the log's action frequencies as a policy. Its digest is noted, so that it is known when it comes back.
     */
    PolicyTable handOut(StoredDataset dataset, Log log) {
        PolicyTable table = new PolicyTable(log.frequencies());
        jdbc.sql(
                        "insert into logged_policy (dataset_sha256, policy_sha256, team) values (?, ?, ?) on conflict do nothing")
                .params(dataset.sha256(), table.sha256(), Caller.current().team())
                .update();
        return table;
    }

    /**
     * Returns whether a policy was made from this log's frequencies.
     *
     * @param policy the stored one, on the log's space
     */
    public boolean isFromLog(StoredDataset dataset, StoredPolicy stored, Log log, Policy policy) {
        return wasHandedOut(dataset, stored) || matchesTooWell(log, policy);
    }

    public boolean wasHandedOut(StoredDataset dataset, StoredPolicy baseline) {
        return jdbc.sql(
                        "select exists (select from logged_policy where dataset_sha256 = ? and policy_sha256 = ? and team = ?)")
                .params(dataset.sha256(), baseline.sha256(), Caller.current().team())
                .query(Boolean.class)
                .single();
    }

    /**
     * Returns whether the baseline matches the log's frequencies more closely than chance allows. A real logger's
     * counts scatter around its probabilities. Round or even probabilities can match by design.
     */
    static boolean matchesTooWell(Log log, Policy baseline) {
        Space space = log.space();
        double[] visits = Arrays.stream(log.visits()).asDoubleStream().toArray();
        double chiSquare = 0;
        int telling = 0;
        for (int x : space.actingStates().toArray()) {
            double total = Arrays.stream(visits, space.from(x), space.to(x)).sum();
            long choices = IntStream.range(space.from(x), space.to(x))
                    .filter(pair -> baseline.of(pair) > 0)
                    .count();
            for (int pair = space.from(x); pair < space.to(x) && total > 0; pair++) {
                double p = baseline.of(pair);
                chiSquare += visits[pair] == 0 && p == 0 ? 0 : Math.pow(visits[pair] - total * p, 2) / (total * p);
                boolean designed =
                        Math.abs(200 * p - Math.rint(200 * p)) < 1e-9 || Math.abs(p * (double) choices - 1) < 1e-9;
                telling += designed ? 0 : 1;
            }
        }
        return telling > 0 && chiSquare < 1e-6 * Math.min(1e4, Math.pow(telling, 3));
    }
}
