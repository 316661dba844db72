package dev.surety.engine.mdp;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A stationary policy: for each pair of a space, the probability of its action in its state. */
public record Policy(Space space, double[] probability) {

    public double of(int pair) {
        return probability[pair];
    }

    /** Returns the policy that takes one pair in each state, and this one's row where the choice is negative. */
    public Policy switching(int[] choice) {
        double[] switched = probability.clone();
        for (int x = 0; x < space.size(); x++) {
            if (choice[x] >= 0) {
                Arrays.fill(switched, space.from(x), space.to(x), 0);
                switched[choice[x]] = 1;
            }
        }
        return new Policy(space, switched);
    }

    /** Follows the other policy with the given probability at each step. */
    public Policy mixedWith(Policy other, double share) {
        double[] mixed = new double[probability.length];
        Arrays.setAll(mixed, pair -> of(pair) + share * (other.of(pair) - of(pair)));
        return new Policy(space, mixed);
    }

    public boolean agreesWith(Policy other, int state) {
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            if (of(pair) != other.of(pair)) {
                return false;
            }
        }
        return true;
    }

    public boolean agreesWith(Policy other) {
        return space.actingStates().allMatch(x -> agreesWith(other, x));
    }

    /** Returns the mean over a state's actions of a quantity given for each pair. */
    public double mean(int state, double[] perPair) {
        double sum = 0;
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            sum += probability[pair] * perPair[pair];
        }
        return sum;
    }

    /**
     * Returns this policy on another space, matched by label. Rows for states without actions there are ignored.
     *
     * @param field the request's field that a refusal names
     */
    public Policy on(Space target, String field) {
        int[] own = target.states().numbersIn(space.states());
        int[] actions = space.actions().numbersIn(target.actions());
        double[] aligned = new double[target.pairs()];
        for (int x : target.actingStates().toArray()) {
            String state = target.states().get(x);
            if (own[x] == Labels.ABSENT || !space.acts(own[x])) {
                throw new Refusal(field, "The policy has no row for state \"" + state + "\". Add one.");
            }
            for (int pair = space.from(own[x]); pair < space.to(own[x]); pair++) {
                int there = target.pair(x, actions[space.action()[pair]]);
                if (there != Labels.ABSENT) {
                    aligned[there] = of(pair);
                } else if (of(pair) > 0) {
                    throw new Refusal(
                            field,
                            "The policy takes action \"%s\" in state \"%s\", which the model lacks."
                                    .formatted(space.actionName(pair), state));
                }
            }
        }
        return new Policy(target, aligned);
    }

    /** Returns this policy on the space that {@link Space#only} gives for the pairs. */
    public Policy only(Space target, int[] pairs) {
        return new Policy(target, Arrays.stream(pairs).mapToDouble(this::of).toArray());
    }

    /** Returns the pairs with a positive probability, which are the rows of the policy's table. */
    public int[] takenPairs() {
        return IntStream.range(0, probability.length)
                .filter(pair -> of(pair) > 0)
                .toArray();
    }

    /**
     * Returns the probability of each pair of another space, matched by label, and 0 for one that this policy lacks.
     */
    public Policy restrictedTo(Space target) {
        int[] states = target.states().numbersIn(space.states());
        int[] actions = target.actions().numbersIn(space.actions());
        int[] state = target.stateOfPairs();
        double[] own = new double[target.pairs()];
        for (int p = 0; p < own.length; p++) {
            int x = states[state[p]];
            int pair = x == Labels.ABSENT ? x : space.pair(x, actions[target.action()[p]]);
            own[p] = pair == Labels.ABSENT ? 0 : of(pair);
        }
        return new Policy(target, own);
    }
}
