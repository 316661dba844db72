package dev.surety.pages;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the {@link PolicyChanges} between two policies, which it matches by label. */
final class PolicyComparison {
    private static final int MOST_STATES = 10;
    private static final int MOST_ACTIONS = 5;

    private final Policy baseline;
    private final Policy candidate;
    private final @Nullable VisitTotals visits;
    private final boolean shadowed;

    private record Shift(String state, double moved, long visits) {
        double decisions() {
            return moved * (double) visits;
        }
    }

    /** @param shadowed whether the candidate's states are {@code real|shadow}; those in which both agree are compared */
    PolicyComparison(Policy baseline, Policy candidate, @Nullable VisitTotals visits, boolean shadowed) {
        this.baseline = baseline;
        this.candidate = candidate;
        this.visits = visits;
        this.shadowed = shadowed;
    }

    /** @param decides the states in which the process asks for a decision */
    PolicyChanges changes(Predicate<String> decides) {
        List<String> states = baseline.space()
                .actingStates()
                .mapToObj(baseline.space().states()::get)
                .filter(decides)
                .toList();
        List<Shift> shifts = states.stream()
                .map(this::shift)
                .filter(shift -> shift.moved() > 1e-12)
                .toList();
        return new PolicyChanges(
                states.size(),
                shifts.size(),
                visits == null
                        ? 0
                        : (int) shifts.stream()
                                .filter(shift -> shift.visits() == 0)
                                .count(),
                visits == null
                        ? null
                        : shifts.stream().mapToDouble(Shift::decisions).sum() / (double) visits.total(),
                shifts.stream()
                        .sorted(Comparator.comparingDouble(Shift::decisions)
                                .thenComparingDouble(Shift::moved)
                                .reversed())
                        .limit(MOST_STATES)
                        .map(this::describe)
                        .toList());
    }

    private Shift shift(String state) {
        Map<String, Double> after = after(state);
        double moved = row(baseline, state).entrySet().stream()
                .mapToDouble(action -> Math.max(0, action.getValue() - after.getOrDefault(action.getKey(), 0.0)))
                .sum();
        return new Shift(
                state,
                Math.min(1, moved),
                visits == null ? 0 : visits.ofState(visits.space().states().numberOf(state)));
    }

    private PolicyChanges.State describe(Shift shift) {
        Map<String, Double> before = row(baseline, shift.state());
        Map<String, Double> after = after(shift.state());
        List<PolicyChanges.Action> actions = Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .map(action -> action(
                        shift.state(), action, before.getOrDefault(action, 0.0), after.getOrDefault(action, 0.0)))
                .sorted(Comparator.comparingDouble(action -> -Math.abs(action.after() - action.before())))
                .toList();
        return new PolicyChanges.State(
                shift.state(),
                shift.moved(),
                shift.visits(),
                actions.stream()
                        .limit(MOST_ACTIONS)
                        .sorted(Comparator.comparingDouble(action -> action.before() - action.after()))
                        .toList(),
                Math.max(0, actions.size() - MOST_ACTIONS));
    }

    private PolicyChanges.Action action(String state, String action, double before, double after) {
        int pair = visits == null ? Labels.ABSENT : visits.pair(state, action);
        if (visits == null || pair == Labels.ABSENT) {
            return new PolicyChanges.Action(action, before, after, 0, null);
        }
        long count = visits.ofPair()[pair];
        return new PolicyChanges.Action(action, before, after, count, visits.meanReward(pair));
    }

    private Map<String, Double> after(String state) {
        return row(candidate, shadowed ? Labels.join(state, state) : state);
    }

    private static Map<String, Double> row(Policy policy, String state) {
        Space space = policy.space();
        int x = space.states().numberOf(state);
        Map<String, Double> row = new LinkedHashMap<>();
        if (x != Labels.ABSENT) {
            IntStream.range(space.from(x), space.to(x))
                    .forEach(pair -> row.put(space.actionName(pair), policy.of(pair)));
        }
        return row;
    }
}
