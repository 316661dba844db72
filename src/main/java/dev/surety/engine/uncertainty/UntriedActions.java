package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.internal.message.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Actions that a state of a log may offer, though neither the log nor a policy takes them there. The optimum may well. */
public final class UntriedActions {

    private static final Field FIELD = Field.AVAILABLE_ACTIONS;

    private UntriedActions() {}

    /** Refuses a declaration that the log or a policy contradicts. */
    public static void admit(Problem problem) {
        Space space = problem.space();
        problem.declared().availableActions().forEach((state, actions) -> {
            int x = space.states().numberOf(state);
            if (problem.log() == null) {
                throw new Refusal(FIELD, "A model lists each state's actions itself. Leave this out.");
            } else if (x == Labels.ABSENT || !space.acts(x)) {
                throw new Refusal(FIELD, "State \"%s\" is not a state of the baseline.", state);
            }
            Set<String> available = Set.copyOf(actions);
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                if (!available.contains(space.actionName(pair))) {
                    throw new Refusal(
                            FIELD,
                            "The log or a policy takes action \"%s\" in state \"%s\". Add it.",
                            space.actionName(pair),
                            state);
                }
            }
        });
    }

    /**
     * Returns a log's states that lack some action. Unless a state's actions are declared, it offers all that are named
     * anywhere.
     */
    public static int[] statesOf(Problem problem) {
        Space space = problem.space();
        return space.actingStates()
                .filter(x -> {
                    List<String> declared = problem.declared()
                            .availableActions()
                            .get(space.states().get(x));
                    int offered = declared == null
                            ? space.actions().size()
                            : Set.copyOf(declared).size();
                    return problem.log() != null && offered > space.to(x) - space.from(x);
                })
                .toArray();
    }

    /**
     * Returns a log's set with one more pair in each of the states. It has no data, so it may go anywhere and pay
     * anything, and stands for all.
     */
    public static UncertainMdp addedTo(UncertainMdp set, int[] states) {
        Space space = set.space();
        int untried = space.actions().size();
        Labels actions = Labels.of(Stream.concat(
                        space.actions().names().stream(),
                        Stream.of(space.actions().unused("untried")))
                .toList());
        long[] keys = LongStream.concat(
                        Arrays.stream(space.keysIn(space.states(), actions)),
                        Arrays.stream(states).mapToLong(x -> Space.key(x, untried)))
                .toArray();
        Space wide = Space.of(space.states(), actions, keys);
        UncertainRows rows = set.rows();
        Range range = set.rewards().range();
        int[] first = new int[wide.pairs() + 1];
        double[] radius = new double[wide.pairs()];
        boolean[] divergence = new boolean[wide.pairs()];
        double[] low = new double[wide.pairs()];
        double[] high = new double[wide.pairs()];
        int own = 0;
        for (int pair = 0; pair < wide.pairs(); pair++) {
            boolean known = wide.action()[pair] != untried;
            radius[pair] = known ? rows.radius()[own] : 2;
            divergence[pair] = known && rows.divergence()[own];
            low[pair] = known ? set.rewards().low()[own] : range.min();
            high[pair] = known ? set.rewards().high()[own] : range.max();
            own += known ? 1 : 0;
            first[pair + 1] = rows.estimate().first()[own];
        }
        Transitions estimate = new Transitions(
                first, rows.estimate().successor(), rows.estimate().probability());
        return new UncertainMdp(
                wide,
                set.discount(),
                new UncertainRows(estimate, radius, divergence, rows.support()),
                set.start(),
                new Rewards(low, high, null, range),
                set.returns(),
                set.outside());
    }
}
