package dev.surety.engine.mdp;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Cuts a period into blocks that hold about equally many of some times. Equal times always share a block.
 *
 * @param edges where each block but the first begins
 */
public record TimeBlocks(double[] edges) {

    /**
     * Cuts times at their quantiles into blocks.
     *
     * @param count a power of two
     */
    public static TimeBlocks of(DoubleStream times, int count) {
        double[] sorted = times.sorted().toArray();
        return new TimeBlocks(IntStream.range(1, count)
                .mapToDouble(i -> sorted[(int) ((long) sorted.length * i / count)])
                .toArray());
    }

    public int count() {
        return edges.length + 1;
    }

    public int of(double time) {
        int block = 0;
        for (int step = count() / 2; step > 0; step /= 2) {
            block += edges[block + step - 1] <= time ? step : 0;
        }
        return block;
    }

    /** Sums by block, as a binary tree: the whole at 1, the halves of i at 2i and 2i + 1, and block b at count + b. */
    public static double[] tree(double[] byBlock) {
        double[] tree = new double[2 * byBlock.length];
        System.arraycopy(byBlock, 0, tree, byBlock.length, byBlock.length);
        for (int i = byBlock.length - 1; i > 0; i--) {
            tree[i] = tree[2 * i] + tree[2 * i + 1];
        }
        return tree;
    }
}
