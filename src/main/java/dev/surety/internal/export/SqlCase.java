package dev.surety.internal.export;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.policy.Role;
import dev.surety.internal.policy.Vocabulary;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;

/** Rules as a bare CASE, which a team puts into a query of its own. It reads each name as a column. */
public final class SqlCase implements SqlScope {
    private SqlCase() {}

    /** Returns whether the rules neither choose at random nor read earlier rows. */
    public static boolean suits(Rules rules) {
        return rules.isDeterministic()
                && rules.conditions().stream().allMatch(when -> when.windows().isEmpty());
    }

    /**
     * Returns a CASE that gives each row's action, or NULL where the baseline decides.
     *
     * @throws Refusal if the rules choose at random, or read earlier rows
     */
    public static String of(Rules rules) {
        if (!rules.isDeterministic()) {
            throw new Refusal(
                    "format", "These rules choose at random, which a CASE cannot. Use /export, or csv or json.");
        }
        List<Translator.Branch<SqlValue>> branches = new Translator<>(
                        new SqlLanguage(Dialect.COMMON, new SqlCase()),
                        SourceColumns.assumedFor(rules.conditions()).withStepAsFeature(),
                        rules.conditions())
                .branches(rules, Role.CANDIDATE);
        String choice = byBranch(branches, actions -> actionOrNull(actions.firstKey()), "");
        boolean readsStep =
                rules.conditions().stream().anyMatch(when -> Vocabulary.readsHistory(when, List.of(), Map.of()));
        return (branches.size() == 1 ? "CASE\n  WHEN 1 = 1 THEN " + choice + "\nEND" : choice)
                + (readsStep
                        ? " /* Unless step is a feature, its column must count each episode's rows from 0. */\n"
                        : "\n");
    }

    /** Returns the SQL that gives, on each row, what the deciding branch's actions come to. */
    static String byBranch(
            List<Translator.Branch<SqlValue>> branches,
            Function<SortedMap<String, Double>, String> result,
            String indent) {
        if (branches.size() == 1) {
            return result.apply(branches.get(0).actions());
        }
        StringBuilder sql = new StringBuilder("CASE\n");
        for (Translator.Branch<SqlValue> branch : branches) {
            SqlValue when = branch.when();
            sql.append(indent)
                    .append(when == null ? "  ELSE " : "  WHEN " + when.asHolds() + " THEN ")
                    .append(result.apply(branch.actions()))
                    .append('\n');
            Words.requireWithinLimit(sql.length());
        }
        return sql + indent + "END";
    }

    static String actionOrNull(String action) {
        return action.equals(Rules.AS_BASELINE) ? "CAST(NULL AS VARCHAR)" : Dialect.literal(action);
    }

    @Override
    public String column(String name) {
        return Dialect.identifier(name);
    }

    @Override
    public String let(String hint, String expression) {
        return expression;
    }

    @Override
    public String over(String function, String frame) {
        throw new Refusal("format", "These rules read earlier rows, which a CASE cannot. Use /export, or csv or json.");
    }
}
