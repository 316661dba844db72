package dev.surety.engine.mdp;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * States and the actions available in each. A pair of a state and one of its actions has a number: those of state
 * {@code x} run from {@code from(x)} up to {@code to(x)}, in the order of their actions.
 */
public record Space(Labels states, Labels actions, int[] firstPair, int[] action) {

    /** Takes the pairs as {@link #key keys}, in any order and with repeats. */
    public static Space of(Labels states, Labels actions, long[] keys) {
        long[] sorted = keys.clone();
        Arrays.sort(sorted);
        int[] firstPair = new int[states.size() + 1];
        IntArrayList action = new IntArrayList();
        for (int i = 0; i < sorted.length; i++) {
            if (i == 0 || sorted[i] != sorted[i - 1]) {
                firstPair[(int) (sorted[i] >>> 32) + 1]++;
                action.add((int) sorted[i]);
            }
        }
        Arrays.parallelPrefix(firstPair, Integer::sum);
        return new Space(states, actions, firstPair, action.toIntArray());
    }

    /** Packs two non-negative numbers so that keys sort by the first and then by the second. */
    public static long key(int major, int minor) {
        return (long) major << 32 | minor;
    }

    public int size() {
        return states.size();
    }

    public int pairs() {
        return action.length;
    }

    public int from(int state) {
        return firstPair[state];
    }

    public int to(int state) {
        return firstPair[state + 1];
    }

    public boolean acts(int state) {
        return from(state) < to(state);
    }

    public IntStream actingStates() {
        return IntStream.range(0, size()).filter(this::acts);
    }

    /** Returns the pair's number, or {@link Labels#ABSENT} where the state lacks the action. */
    public int pair(int state, int actionNumber) {
        return Math.max(Labels.ABSENT, Arrays.binarySearch(action, from(state), to(state), actionNumber));
    }

    public String actionName(int pair) {
        return actions.get(action[pair]);
    }

    /** Describes a pair, as in: action "call" in state "new". */
    public String describe(int pair) {
        return "action \"%s\" in state \"%s\"".formatted(actionName(pair), states.get(stateOfPairs()[pair]));
    }

    /** Returns a new array of each pair's state. */
    public int[] stateOfPairs() {
        int[] state = new int[pairs()];
        for (int x = 0; x < size(); x++) {
            Arrays.fill(state, from(x), to(x), x);
        }
        return state;
    }

    /** Returns each pair's key under other labels, which must include the ones that it uses. */
    public long[] keysIn(Labels otherStates, Labels otherActions) {
        int[] states = states().numbersIn(otherStates);
        int[] actions = actions().numbersIn(otherActions);
        int[] state = stateOfPairs();
        long[] keys = new long[pairs()];
        Arrays.setAll(keys, pair -> key(states[state[pair]], actions[action[pair]]));
        return keys;
    }

    /**
     * Returns the same states with only some pairs, in rising order, and only their actions. Pair i there is
     * {@code pairs[i]} here.
     */
    public Space only(int[] pairs) {
        Labels used = Labels.sorted(Arrays.stream(pairs).mapToObj(this::actionName));
        long[] keys = keysIn(states, used);
        return of(
                states, used, Arrays.stream(pairs).mapToLong(pair -> keys[pair]).toArray());
    }
}
