package dev.surety.engine.advice;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Warns of actions that a given policy takes and the log never shows. */
public final class UnloggedActions {
    private static final int MOST_NAMED = 3;

    private UnloggedActions() {}

    /**
     * Returns warnings about actions that the log never takes. Two spellings of one action look like one that was never
     * tried, and no amount of the same data mends that.
     */
    public static List<String> of(Problem problem) {
        Log log = problem.log();
        if (log == null) {
            return List.of();
        }
        Space space = problem.space();
        BitSet logged = new BitSet();
        Arrays.stream(log.pair()).forEach(pair -> logged.set(space.action()[pair]));
        Policy candidate = requireNonNullElse(problem.candidate(), problem.baseline());
        List<String> missing = IntStream.range(0, space.pairs())
                .filter(pair ->
                        !logged.get(space.action()[pair]) && problem.baseline().of(pair) + candidate.of(pair) > 0)
                .mapToObj(space::actionName)
                .distinct()
                .toList();
        return missing.isEmpty()
                ? List.of()
                : List.of(
                        "The log never shows %s, which a given policy takes. It has %s. If those are other spellings, make them agree."
                                .formatted(
                                        named(missing),
                                        named(logged.stream()
                                                .mapToObj(space.actions()::get)
                                                .toList())));
    }

    private static String named(List<String> actions) {
        return actions.stream().limit(MOST_NAMED).collect(joining("\", \"", "\"", "\""))
                + (actions.size() > MOST_NAMED ? " and more" : "");
    }
}
