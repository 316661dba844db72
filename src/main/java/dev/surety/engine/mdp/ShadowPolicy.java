package dev.surety.engine.mdp;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A policy on pairs of the real state and a shadow state, which is simulated alongside with the same actions. A shadow
 * state that lacks the action taken stays where it is.
 *
 * @param shadow the simulator, on the same space as the real process
 * @param shadowStart one row: the distribution of the first shadow state
 * @param choice at {@link #index}, the real state's pair to take, or -1 where the real state has no actions
 */
public record ShadowPolicy(Model shadow, Transitions shadowStart, int[] choice) {

    /** Returns where a pair of states lies in the choices and in a value vector. */
    public static int index(int states, int real, int shadowState) {
        return shadowState * states + real;
    }

    /** Returns the same choices as a table whose states are labelled {@code real|shadow}. */
    public Policy asTable() {
        Space space = shadow.space();
        Map<String, Integer> actions = new HashMap<>();
        for (int x : space.actingStates().toArray()) {
            for (int y = 0; y < space.size(); y++) {
                String label = Labels.join(space.states().get(x), space.states().get(y));
                actions.put(label, space.action()[choice[index(space.size(), x, y)]]);
            }
        }
        Labels states = Labels.sorted(actions.keySet().stream());
        long[] keys = actions.entrySet().stream()
                .mapToLong(entry -> Space.key(states.numberOf(entry.getKey()), entry.getValue()))
                .toArray();
        double[] certain = new double[keys.length];
        Arrays.fill(certain, 1);
        return new Policy(Space.of(states, space.actions(), keys), certain);
    }

    /** Reads a shadow policy from a table, as the inverse of {@link #asTable}. */
    public static ShadowPolicy ofTable(Model shadow, Transitions shadowStart, Policy table) {
        Space space = shadow.space();
        int[] choice = new int[space.size() * space.size()];
        Arrays.setAll(choice, at -> {
            int x = at % space.size();
            if (!space.acts(x)) {
                return -1;
            }
            int row = table.space()
                    .states()
                    .numberOf(Labels.join(space.states().get(x), space.states().get(at / space.size())));
            boolean single = row != Labels.ABSENT
                    && table.space().to(row) - table.space().from(row) == 1;
            int pair = single
                    ? space.pair(
                            x,
                            space.actions()
                                    .numberOf(table.space()
                                            .actionName(table.space().from(row))))
                    : Labels.ABSENT;
            if (pair == Labels.ABSENT) {
                throw new IllegalArgumentException(
                        "The policy does not give one available action for each pair of states.");
            }
            return pair;
        });
        return new ShadowPolicy(shadow, shadowStart, choice);
    }

    public Map<String, Double> startByLabel() {
        Map<String, Double> start = new LinkedHashMap<>();
        for (int i = 0; i < shadowStart.size(0); i++) {
            start.put(
                    shadow.space().states().get(shadowStart.successor()[i]),
                    shadowStart.probability()[i]);
        }
        return start;
    }

    /** Returns, for each real state, the mean of a value vector over the first shadow state. */
    public double[] atStart(double[] values) {
        int states = shadow.space().size();
        double[] mean = new double[states];
        for (int i = 0; i < shadowStart.size(0); i++) {
            for (int x = 0; x < states; x++) {
                mean[x] += shadowStart.probability()[i]
                        * values[index(states, x, shadowStart.successor()[i])];
            }
        }
        return mean;
    }
}
