package dev.surety.internal.canonical;

import dev.surety.engine.mdp.Labels;
import dev.surety.internal.expression.Expression;
import dev.surety.table.CellWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A list of rules, of which the first that holds decides. The last one has no condition. */
public record Rules(List<Rule> list) implements PolicyDefinition {
    /** This marker stands in place of an action, and means whatever the baseline does. */
    public static final String AS_BASELINE = "";

    static final String HEADER = "when,action,probability";

    /**
     * Holds one rule: a condition, and the probabilities of its actions.
     *
     * @param when absent for the last
     * @param actions each one's probability, in {@link Labels#ORDER}
     */
    public record Rule(@Nullable Expression when, SortedMap<String, Double> actions) {
        public static Rule of(@Nullable Expression when, String action) {
            SortedMap<String, Double> actions = new TreeMap<>(Labels.ORDER);
            actions.put(action, 1.0);
            return new Rule(when, actions);
        }
    }

    public static Rules always(String action) {
        return new Rules(List.of(Rule.of(null, action)));
    }

    public static Rules evenly(List<String> actions) {
        SortedMap<String, Double> shares = new TreeMap<>(Labels.ORDER);
        actions.forEach(action -> shares.put(action, 1.0 / actions.size()));
        return new Rules(List.of(new Rule(null, shares)));
    }

    @Override
    public Optional<String> soleAction() {
        return list.size() == 1 && isDeterministic() && !defers()
                ? Optional.of(list.get(0).actions().firstKey())
                : Optional.empty();
    }

    /** Returns the conditions of all rules but the last. */
    public List<Expression> conditions() {
        return list.stream().flatMap(rule -> Stream.ofNullable(rule.when())).toList();
    }

    public boolean isDeterministic() {
        return list.stream().allMatch(rule -> rule.actions().size() == 1);
    }

    /** Returns whether some rule leaves the choice to the baseline. */
    public boolean defers() {
        return list.stream().anyMatch(rule -> rule.actions().containsKey(AS_BASELINE));
    }

    /**
     * Returns these rules with the baseline's own in place of a last rule that defers to it, so that the list runs by
     * itself. They stay as they are if the baseline is not a deterministic list of rules, unless they only defer to it.
     */
    public PolicyDefinition over(PolicyDefinition baseline) {
        if (!list.get(list.size() - 1).equals(Rule.of(null, AS_BASELINE))) {
            return this;
        }
        if (list.size() == 1 || !(baseline instanceof Rules others) || !others.isDeterministic()) {
            return list.size() == 1 ? baseline : this;
        }
        Map<String, Rule> byCondition = new LinkedHashMap<>();
        Stream.concat(list.subList(0, list.size() - 1).stream(), others.list().stream())
                .forEach(rule -> byCondition.putIfAbsent(Objects.toString(rule.when(), ""), rule));
        return new Rules(List.copyOf(byCondition.values()));
    }

    @Override
    public PolicyKind kind() {
        return PolicyKind.RULES;
    }

    @Override
    public void writeTo(CellWriter out) {
        out.header(HEADER.split(",", -1));
        for (Rule rule : list) {
            rule.actions().forEach((action, probability) -> {
                out.text(Objects.toString(rule.when(), ""));
                out.text(action);
                out.number(probability);
                out.endRow();
            });
        }
    }
}
