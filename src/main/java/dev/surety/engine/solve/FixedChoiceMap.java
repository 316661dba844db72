package dev.surety.engine.solve;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;

/**
 * The linear map that is left when both players keep their choices from the last sweep. Applying it costs a fraction
 * of a sweep, so most of the convergence is done here.
 */
final class FixedChoiceMap {

    /** Gauss-Seidel carries values only within a block, so it gets two blocks below this many states, and four above. */
    private static final int MANY_STATES = 100_000;

    /** How many states are sampled to see whether transitions are local. */
    private static final int SAMPLED = 200;

    /** A successor is near if it lies within one part in this many of the states. */
    private static final int NEAR = 16;

    private final int[] first;
    private final int[] end;
    private final int[] successor;
    /** Single precision is enough: each sweep corrects the map's constants. */
    private final float[] weight;

    private final double[] constant;
    private final ParallelBlocks blocks;
    private final ParallelBlocks parts;
    private final double[][] copies;

    /**
     * Allocates the map's rows.
     *
     * @param capacity the most entries that each state's row can get
     */
    FixedChoiceMap(int states, IntUnaryOperator capacity) {
        first = new int[states + 1];
        for (int x = 0; x < states; x++) {
            first[x + 1] = Math.addExact(first[x], capacity.applyAsInt(x));
        }
        end = Arrays.copyOf(first, states);
        successor = new int[first[states]];
        weight = new float[first[states]];
        constant = new double[states];
        blocks = new ParallelBlocks(states, first[states]);
        parts = blocks.atMost(states < MANY_STATES ? 2 : 4);
        copies = new double[parts.count()][states];
    }

    void clear(int state) {
        end[state] = first[state];
    }

    void append(int state, int next, double mass) {
        successor[end[state]] = next;
        weight[end[state]++] = (float) mass;
    }

    void append(int state, int[] next, int nextFrom, double[] mass, int massFrom, int size, double factor) {
        int at = end[state];
        for (int i = 0; i < size; i++) {
            successor[at] = next[nextFrom + i];
            weight[at++] = (float) (factor * mass[massFrom + i]);
        }
        end[state] = at;
    }

    /** Sets the state's constant so that the map sends the given values to the given result. */
    void close(int state, double[] values, double result) {
        constant[state] = result - dot(state, values);
    }

    /**
     * Returns a step towards the map's fixed point. Where states mostly lead to near ones, values spread slowly, and
     * Gauss-Seidel sweeps carry them across a whole block at once.
     */
    BiConsumer<double[], double[]> step() {
        return isLocal() ? this::relax : this::apply;
    }

    private void apply(double[] values, double[] out) {
        blocks.run((block, from, to) -> {
            for (int x = from; x < to; x++) {
                out[x] = constant[x] + dot(x, values);
            }
        });
    }

    /**
     * Runs one Gauss-Seidel sweep. Each block works on a copy of its own, so that it never reads what another thread is
     * writing.
     */
    private void relax(double[] values, double[] out) {
        parts.run((block, from, to) -> {
            double[] own = copies[block];
            System.arraycopy(values, 0, own, 0, values.length);
            for (int x = from; x < to; x++) {
                own[x] = constant[x] + dot(x, own);
            }
            for (int x = to - 1; x >= from; x--) {
                own[x] = constant[x] + dot(x, own);
            }
            System.arraycopy(own, from, out, from, to - from);
        });
    }

    private boolean isLocal() {
        int states = constant.length;
        int near = 0;
        for (int x = 0; x < states; x += 1 + states / SAMPLED) {
            for (int i = first[x]; i < end[x]; i++) {
                near += Math.abs(successor[i] - x) <= states / NEAR ? 1 : -1;
            }
        }
        return near > 0;
    }

    private double dot(int state, double[] values) {
        double even = 0;
        double odd = 0;
        int i = first[state];
        int to = end[state];
        for (; i + 1 < to; i += 2) {
            even += weight[i] * values[successor[i]];
            odd += weight[i + 1] * values[successor[i + 1]];
        }
        return even + odd + (i < to ? weight[i] * values[successor[i]] : 0);
    }
}
