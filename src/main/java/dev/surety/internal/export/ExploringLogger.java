package dev.surety.internal.export;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.ingest.policy.RulesReader;
import dev.surety.table.Content;
import dev.surety.table.FormulaException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A deployment as a policy of Surety's own, which can be declared as the logger of the rows that it decided. */
public final class ExploringLogger {
    private ExploringLogger() {}

    /** Returns a file that uploads as that policy. Its first column, which an upload ignores, holds the digests that it is made from. */
    public static Content fileOf(Deployment deployment) {
        if (deployment.options().rolloutShare() != null) {
            throw new Refusal("rolloutShare", "A rollout's log names its arm, and needs no logger. Leave it out.");
        }
        PolicyDefinition policy = deployment.policy();
        List<Map.Entry<String, SortedMap<String, Double>>> rows = List.copyOf((policy instanceof PolicyTable table
                        ? states(table, deployment.baseline())
                        : rules((Rules) policy, deployment.baseline()))
                .entrySet());
        String sources = deployment.digests().entrySet().stream()
                .map(each -> each.getKey() + " sha256:" + each.getValue())
                .collect(joining(" "));
        return out -> {
            out.header("made_from", policy instanceof PolicyTable ? "state" : "when", "action", "probability");
            String note = sources;
            for (Map.Entry<String, SortedMap<String, Double>> row : rows) {
                for (Map.Entry<String, Double> action :
                        deployment.exploring(row.getValue()).entrySet()) {
                    out.text(note);
                    out.text(row.getKey());
                    out.text(action.getKey());
                    out.number(action.getValue());
                    out.endRow();
                    note = "";
                }
            }
        };
    }

    /** Returns the actions of each state that a table lists. */
    static Map<String, SortedMap<String, Double>> rowsOf(PolicyTable table) {
        Space space = table.policy().space();
        Map<String, SortedMap<String, Double>> rows = new LinkedHashMap<>();
        space.actingStates()
                .forEach(x -> IntStream.range(space.from(x), space.to(x))
                        .filter(pair -> table.policy().of(pair) > 0)
                        .forEach(pair -> rows.computeIfAbsent(
                                        space.states().get(x), state -> new TreeMap<>(Labels.ORDER))
                                .put(space.actionName(pair), table.policy().of(pair))));
        return rows;
    }

    private static Map<String, SortedMap<String, Double>> states(
            PolicyTable table, @Nullable PolicyDefinition baseline) {
        if (baseline instanceof Rules) {
            throw mixed();
        }
        Map<String, SortedMap<String, Double>> rows = rowsOf(table);
        if (baseline instanceof PolicyTable others) {
            rowsOf(others).forEach(rows::putIfAbsent);
        }
        return rows;
    }

    /**
     * Returns each rule's action probabilities, by its condition. A rule that defers becomes one rule for each of the
     * baseline's. One whose condition has come before could never decide.
     */
    private static Map<String, SortedMap<String, Double>> rules(Rules policy, @Nullable PolicyDefinition baseline) {
        Map<String, SortedMap<String, Double>> rows = new LinkedHashMap<>();
        for (Rules.Rule rule : policy.list()) {
            if (!rule.actions().containsKey(Rules.AS_BASELINE)) {
                rows.putIfAbsent(Objects.toString(rule.when(), ""), rule.actions());
            } else if (baseline instanceof Rules others) {
                others.list()
                        .forEach(other -> rows.putIfAbsent(
                                both(rule.when(), other.when()), Deployment.over(rule.actions(), other.actions())));
            } else {
                throw baseline == null
                        ? new Refusal(
                                "baselinePolicyId",
                                "Some rules leave the choice to the baseline, and a logger must make every choice. Name it.")
                        : mixed();
            }
            if (rows.size() > RulesReader.MOST_RULES) {
                throw new Refusal(
                        "format",
                        "With the baseline's, there would be more than %d rules. Log policy_propensity instead."
                                .formatted(RulesReader.MOST_RULES));
            }
        }
        return rows;
    }

    private static String both(@Nullable Expression own, @Nullable Expression other) {
        if (own == null || other == null) {
            return Objects.toString(own == null ? other : own, "");
        }
        try {
            return Expression.parse("(%s) and (%s)".formatted(own, other)).toString();
        } catch (FormulaException e) {
            throw new Refusal("format", "A rule cannot be joined with the baseline's. " + e.sentence());
        }
    }

    private static Refusal mixed() {
        return new Refusal(
                "baselinePolicyId", "One file cannot hold both a table and rules. Log policy_propensity instead.");
    }
}
