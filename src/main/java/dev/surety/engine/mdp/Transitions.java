package dev.surety.engine.mdp;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sparse rows of probabilities. Row {@code i} holds the entries from {@code from(i)} up to {@code to(i)}, in the order
 * of their successors.
 */
public record Transitions(int[] first, int[] successor, double[] probability) {

    /** Returns one row, from the positive entries of a dense distribution. */
    public static Transitions single(double[] distribution) {
        int[] successor = IntStream.range(0, distribution.length)
                .filter(x -> distribution[x] > 0)
                .toArray();
        double[] probability =
                Arrays.stream(successor).mapToDouble(x -> distribution[x]).toArray();
        return new Transitions(new int[] {0, successor.length}, successor, probability);
    }

    public int rows() {
        return first.length - 1;
    }

    public int from(int row) {
        return first[row];
    }

    public int to(int row) {
        return first[row + 1];
    }

    public int size(int row) {
        return to(row) - from(row);
    }

    public int longestRow() {
        return IntStream.range(0, rows()).map(this::size).max().orElse(0);
    }

    public boolean lists(int row, int state) {
        return Arrays.binarySearch(successor, from(row), to(row), state) >= 0;
    }

    public double mean(int row, double[] values) {
        double sum = 0;
        for (int i = from(row); i < to(row); i++) {
            sum += probability[i] * values[successor[i]];
        }
        return sum;
    }
}
