package dev.surety.engine.advice;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.internal.message.Field;
import java.util.Optional;
import java.util.stream.IntStream;

/** Declarations that are allowed, but that the data suggests are a mistake. */
public final class DeclarationWarnings {

    private static final double FALSE_ALARM = 1e-3;

    /** A declared probability may have been rounded to three places. */
    private static final double ROUNDING = 5e-4;

    private DeclarationWarnings() {}

    /**
     * Warns if the logged starts contradict the declared initial distribution, by a Chernoff test of each state's
     * share.
     */
    public static Optional<String> ofStarts(Problem problem) {
        Log log = problem.log();
        Transitions declared = problem.initial();
        if (log == null || declared == null || log.starts().isEmpty()) {
            return Optional.empty();
        }
        Space space = problem.space();
        int[] state = space.stateOfPairs();
        double episodes = (double) log.episodes();
        double[] logged = new double[space.size()];
        log.starts().stream().forEach(row -> logged[state[log.pair()[row]]] += (double) log.weight(row));
        double[] stated = new double[space.size()];
        IntStream.range(0, declared.size(0)).forEach(i -> stated[declared.successor()[i]] = declared.probability()[i]);
        return space.actingStates()
                .filter(x -> episodes * divergence(logged[x] / episodes, stated[x])
                        > Math.log(2 * space.size() / FALSE_ALARM))
                .mapToObj(x ->
                        ("The declared %s is not the log's: it gives state \"%s\" %s, and the log's episodes start there "
                                        + "with a share of %s. The result is about the declared starts.")
                                .formatted(
                                        Field.INITIAL_DISTRIBUTION.path(),
                                        space.states().get(x),
                                        Figures.brief(stated[x]),
                                        Figures.brief(logged[x] / episodes)))
                .findFirst();
    }

    /**
     * Warns if the baseline acts in a state that is terminal in the model.
     *
     * @param baseline as it was uploaded, since a problem drops its rows for terminal states
     */
    public static Optional<String> ofTerminalStates(Model model, Policy baseline) {
        Space space = model.space();
        return baseline.space()
                .actingStates()
                .mapToObj(baseline.space().states()::get)
                .filter(label -> space.states().numberOf(label) != Labels.ABSENT
                        && !space.acts(space.states().numberOf(label)))
                .findFirst()
                .map(label ->
                        ("The baseline acts in state \"%s\", but the model has no rows for it, so it counts as terminal and worth 0. "
                                        + "If episodes go on from there, add its rows to the model.")
                                .formatted(label));
    }

    /**
     * Warns of a positive discount on a log whose episodes all have one step. The service treats a file that cannot
     * hold episodes as single decisions by itself, but this one could have held them.
     */
    public static Optional<String> ofDiscount(Problem problem) {
        Log log = problem.log();
        return log != null && problem.discount() > 0 && log.isOneStep()
                ? Optional.of(
                        "Every logged episode ended after one step, but the range of returns allows for one that goes on. If none can, set discount to 0.")
                : Optional.empty();
    }

    private static double divergence(double share, double stated) {
        double p = new Range(stated - ROUNDING, stated + ROUNDING).clip(share);
        return (share > 0 ? share * Math.log(share / p) : 0)
                + (share < 1 ? (1 - share) * Math.log((1 - share) / (1 - p)) : 0);
    }
}
