package dev.surety.engine.solve;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The linear map that is left when both players keep their choices from the last sweep. Applying it costs a fraction
 * of a sweep, so most of the convergence is done here.
 */
final class Chain {

    private final int[] first;
    private final int[] end;
    private final int[] successor;
    private final double[] weight;
    private final double[] constant;
    private final Blocks blocks;

    /** @param capacity the most entries that each state's row can get */
    Chain(int states, IntUnaryOperator capacity) {
        first = new int[states + 1];
        for (int x = 0; x < states; x++) {
            first[x + 1] = Math.addExact(first[x], capacity.applyAsInt(x));
        }
        end = Arrays.copyOf(first, states);
        successor = new int[first[states]];
        weight = new double[first[states]];
        constant = new double[states];
        blocks = new Blocks(states, first[states]);
    }

    void clear(int state) {
        end[state] = first[state];
    }

    void append(int state, int next, double mass) {
        successor[end[state]] = next;
        weight[end[state]++] = mass;
    }

    void append(int state, int[] next, int nextFrom, double[] mass, int massFrom, int size, double factor) {
        int at = end[state];
        for (int i = 0; i < size; i++) {
            successor[at] = next[nextFrom + i];
            weight[at] = factor * mass[massFrom + i];
            at += weight[at] > 0 ? 1 : 0;
        }
        end[state] = at;
    }

    /** Sets the state's constant so that the map sends the given values to the given result. */
    void close(int state, double[] values, double result) {
        constant[state] = result - dot(state, values);
    }

    void apply(double[] values, double[] out) {
        blocks.run((block, from, to) -> {
            for (int x = from; x < to; x++) {
                out[x] = constant[x] + dot(x, values);
            }
        });
    }

    private double dot(int state, double[] values) {
        double sum = 0;
        for (int i = first[state], to = end[state]; i < to; i++) {
            sum += weight[i] * values[successor[i]];
        }
        return sum;
    }
}
