package dev.surety.internal.policy;

import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.expression.PossibleRow;
import dev.surety.table.FormulaException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proves from two policies' own conditions that they act alike wherever a segment's condition holds. It reads no logged
 * row, since a case in which they differ may just not have come yet.
 */
public final class Agreement {
    private final PolicyDefinition baseline;
    private final PolicyDefinition candidate;
    private final Vocabulary names;

    /** The states that a table lists. Each is a case of its own, and so are all other states together. */
    private final List<String> listed;

    public Agreement(PolicyDefinition baseline, PolicyDefinition candidate, Vocabulary names) {
        this.baseline = baseline;
        this.candidate = candidate;
        this.names = names;
        this.listed = Stream.of(baseline, candidate)
                .flatMap(policy -> policy instanceof PolicyTable table
                        ? table.policy().space().states().names().stream()
                        : Stream.empty())
                .distinct()
                .toList();
    }

    /** Returns true only if the policies agree on every row that could meet the condition. */
    public boolean holdsWhere(Expression segment) {
        List<Expression> conditions = new ArrayList<>(List.of(segment));
        Stream.of(baseline, candidate)
                .flatMap(policy -> policy instanceof Rules rules ? rules.list().stream() : Stream.empty())
                .flatMap(rule -> Stream.ofNullable(rule.when()))
                .forEach(conditions::add);
        return PossibleRow.alwaysSatisfies(conditions, row -> {
            int place = row.choose(this, listed.size() + 1);
            String state = place < listed.size() ? listed.get(place) : null;
            return !meets(row, state, segment) || agree(row, state);
        });
    }

    private boolean agree(PossibleRow row, @Nullable String state) {
        if (state == null && candidate instanceof PolicyTable) {
            // Where a table has no row, the live system goes on deciding.
            return true;
        }
        Optional<Map<String, Double>> own = actions(candidate, row, state);
        return own.isPresent()
                && (own.get().keySet().equals(Set.of(Rules.AS_BASELINE)) || own.equals(actions(baseline, row, state)));
    }

    /**
     * Returns a policy's action probabilities on a possible row, or empty where its definition does not tell, as for an
     * outside model.
     */
    private Optional<Map<String, Double>> actions(PolicyDefinition policy, PossibleRow row, @Nullable String state) {
        if (policy instanceof Rules rules) {
            return rules.list().stream()
                    .filter(rule -> rule.when() == null || meets(row, state, rule.when()))
                    .findFirst()
                    .map(Rules.Rule::actions);
        }
        return policy instanceof PolicyTable table && state != null
                ? Optional.of(new TablePolicy(table.policy(), Role.LOGGER)
                        .on(EpisodeSoFar.inState(state))
                        .actions())
                : Optional.empty();
    }

    private boolean meets(PossibleRow row, @Nullable String state, Expression condition) {
        if (state == null
                || !condition.windows().isEmpty()
                || condition.columns().stream()
                        .anyMatch(name -> names.beforeAction(name, Role.SEGMENT, 0) != Source.Fixed.STATE)) {
            return row.meets(condition);
        }
        try {
            return condition.holds(column -> names.valueOf(state));
        } catch (FormulaException e) {
            return row.meets(condition);
        }
    }
}
