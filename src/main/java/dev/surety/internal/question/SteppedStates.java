package dev.surety.internal.question;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.message.Field;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Joins the step to the state for the Markov checks, and applies each table at every step. Under a horizon, what a
 * state is worth depends on how many steps are left.
 */
final class SteppedStates {
    /** Limits the memory that a long horizon can ask for. */
    private static final long MOST_STATES = 200_000;

    private final int steps;

    SteppedStates(int steps) {
        this.steps = steps;
    }

    /** Returns false under a horizon at which only the checks with weights can run, which need no more than groups of rows. */
    static boolean areWanted(Question question, Policies policies, EvaluatedLog rows, boolean stateless) {
        Integer steps = question.dynamics().horizon();
        Check check = question.options().check();
        if (steps == null || steps == 1) {
            return true;
        }
        boolean weighable = rows.log().propensity() != null || !(question.logger() instanceof Logger.Column);
        return !stateless
                && check.assumesMarkov()
                && !(check == Check.AUTO
                        && weighable
                        && policies.baseline() instanceof PolicyTable table
                        && areTooMany(table.policy(), steps));
    }

    private static boolean areTooMany(Policy table, int steps) {
        return steps * table.space().actingStates().count() > MOST_STATES;
    }

    Tabulated of(Tabulated tables) {
        if (areTooMany(tables.baseline(), steps)) {
            throw new Refusal(
                    Field.HORIZON,
                    "The Markov checks need each state at each step, and that makes more than %s. Shorten the horizon, or use %s, which needs propensities.",
                    Figures.count(MOST_STATES),
                    Field.CHECK.is(Check.STEPWISE));
        }
        Policy candidate = tables.candidate();
        String unseen = tables.unseen();
        return new Tabulated(
                of(tables.log()),
                of(tables.baseline()),
                candidate == null ? null : of(candidate),
                tables.logger() instanceof Logger.Known known && known.policy() instanceof PolicyTable table
                        ? new Logger.Known(new PolicyTable(of(table.policy())))
                        : tables.logger(),
                tables.states(),
                null,
                tables.warnings(),
                tables.features(),
                unseen == null ? null : label(unseen, 0));
    }

    /**
     * Restates the declarations on states with steps. Declared starts lie at step 0, and a state offers the same
     * actions at every step.
     */
    Declarations of(Declarations declared) {
        Map<String, Double> initial = new LinkedHashMap<>();
        Optional.ofNullable(declared.initialDistribution())
                .ifPresent(given -> given.forEach((state, share) -> initial.put(label(state, 0), share)));
        Map<String, List<String>> offered = new LinkedHashMap<>();
        declared.availableActions()
                .forEach((state, actions) -> labels(state).forEach(label -> offered.put(label, actions)));
        return new Declarations(
                declared.discount(),
                declared.rewardRange(),
                declared.returnRange(),
                initial.isEmpty() ? null : initial,
                null,
                offered);
    }

    private Policy of(Policy table) {
        Space old = table.space();
        Labels states =
                Labels.sorted(old.actingStates().mapToObj(old.states()::get).flatMap(this::labels));
        Long2DoubleOpenHashMap shares = new Long2DoubleOpenHashMap();
        old.actingStates()
                .forEach(x -> labels(old.states().get(x))
                        .mapToInt(states::numberOf)
                        .forEach(own -> IntStream.range(old.from(x), old.to(x))
                                .forEach(pair -> shares.put(Space.key(own, old.action()[pair]), table.of(pair)))));
        // A space numbers its pairs in the order of their keys.
        long[] keys = shares.keySet().longStream().sorted().toArray();
        return new Policy(
                Space.of(states, old.actions(), keys),
                Arrays.stream(keys).mapToDouble(shares::get).toArray());
    }

    private Log of(Log log) {
        int[] state = log.space().stateOfPairs();
        int[] step = new int[log.rows()];
        Arrays.setAll(step, row -> log.starts().get(row) ? 0 : step[row - 1] + 1);
        IntToLongFunction from = row -> Space.key(state[log.pair()[row]], step[row]);
        IntToLongFunction to = row -> Space.key(log.next()[row], step[row] + 1);
        Long2ObjectOpenHashMap<String> labels = new Long2ObjectOpenHashMap<>();
        LongStream.concat(
                        IntStream.range(0, step.length).mapToLong(from),
                        IntStream.range(0, step.length)
                                .filter(row -> log.next()[row] >= 0)
                                .mapToLong(to))
                .filter(key -> !labels.containsKey(key))
                .forEach(key -> labels.put(key, label(log.space().states().get((int) (key >>> 32)), (int) key)));
        Labels states = Labels.sorted(labels.values().stream());
        return Regrouping.onStates(
                log,
                states,
                row -> states.numberOf(labels.get(from.applyAsLong(row))),
                row -> log.next()[row] < 0 ? log.next()[row] : states.numberOf(labels.get(to.applyAsLong(row))));
    }

    private Stream<String> labels(String state) {
        return IntStream.range(0, steps).mapToObj(step -> label(state, step));
    }

    private static String label(String state, int step) {
        return Labels.join(state, "step " + step);
    }
}
