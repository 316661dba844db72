package dev.surety.internal.learn;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Labels;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.canonical.Rules.Rule;
import dev.surety.internal.expression.Expression;
import dev.surety.table.FormulaException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Limits how often rules may change what the baseline does within one episode. Each change from the logger's habit
 * multiplies an episode's weight, so a rule that may fire every time can seldom be proved, and one that fires once can.
 */
public final class Caps {
    private final PolicyDefinition baseline;

    public Caps(PolicyDefinition baseline) {
        this.baseline = baseline;
    }

    /** Returns the rules with a cap, after which the baseline decides. It is empty if no condition can say when they have fired. */
    public Optional<Rules> capped(Rules rules, int times) {
        List<Rule> list = withoutBaseline(rules.list());
        List<Rule> own = list.stream().filter(rule -> !defers(rule)).toList();
        if (own.isEmpty()) {
            return Optional.empty();
        }
        // Each rule carries the cap itself, which reads best, if all that they leave goes to the baseline.
        boolean inPlace = defers(list.get(list.size() - 1));
        try {
            return fired(own, inPlace)
                    .map(fired -> "times(" + fired + ")")
                    .map(count -> inPlace
                            ? list.stream()
                                    .map(rule -> defers(rule)
                                            ? rule
                                            : new Rule(
                                                    Expression.parse((String.valueOf(rule.when())
                                                                            .equals("true")
                                                                    ? ""
                                                                    : "(" + rule.when() + ") and ")
                                                            + count
                                                            + (times == 1 ? " = 0" : " < " + times)),
                                                    rule.actions()))
                            : Stream.concat(
                                    Stream.of(Rule.of(Expression.parse(count + " >= " + times), Rules.AS_BASELINE)),
                                    list.stream()))
                    .map(capped -> new Rules(capped.toList()));
        } catch (FormulaException e) {
            // The cap would take a condition past the limits of an expression.
            return Optional.empty();
        }
    }

    /** Returns a condition that holds on an earlier row on which the rules fired. */
    private Optional<String> fired(List<Rule> own, boolean inPlace) {
        List<String> actions = own.stream()
                .flatMap(rule -> rule.actions().keySet().stream())
                .filter(action -> !action.equals(Rules.AS_BASELINE))
                .distinct()
                .sorted(Labels.ORDER)
                .toList();
        if (inPlace
                && !(baseline instanceof ExternalPolicy)
                && actionsOfBaseline().noneMatch(actions::contains)) {
            return Optional.of(
                    actions.size() == 1
                            ? "action = " + Expression.text(actions.get(0))
                            : actions.stream().map(Expression::text).collect(joining(", ", "action in (", ")")));
        } else if (inPlace) {
            return Optional.of(own.stream().map(rule -> "(" + rule.when() + ")").collect(joining(" or ")));
        } else if (!(baseline instanceof Rules rules && rules.isDeterministic())) {
            return Optional.empty();
        }
        List<Rule> usual = ((Rules) baseline).list();
        String last = Expression.text(usual.get(usual.size() - 1).actions().firstKey());
        return Optional.of("action <> "
                + (usual.size() == 1
                        ? last
                        : usual.subList(0, usual.size() - 1).stream()
                                .map(rule -> "when " + rule.when() + " then "
                                        + Expression.text(rule.actions().firstKey()))
                                .collect(joining(" ", "case ", " else " + last + " end"))));
    }

    private Stream<String> actionsOfBaseline() {
        return baseline instanceof PolicyTable table
                ? Arrays.stream(table.policy().takenPairs())
                        .mapToObj(table.policy().space()::actionName)
                : ((Rules) baseline).list().stream().flatMap(rule -> rule.actions().keySet().stream());
    }

    /** Rules that end in the baseline's own list leave the choice to it. */
    private List<Rule> withoutBaseline(List<Rule> list) {
        int from = baseline instanceof Rules usual ? list.size() - usual.list().size() : -1;
        return from >= 0 && new Rules(list.subList(from, list.size())).sha256().equals(baseline.sha256())
                ? Stream.concat(list.stream().limit(from), Stream.of(Rule.of(null, Rules.AS_BASELINE)))
                        .toList()
                : list;
    }

    private static boolean defers(Rule rule) {
        return rule.actions().keySet().equals(Set.of(Rules.AS_BASELINE));
    }
}
