package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Sample;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * What the training part says of the stacks that a pooled replay will read.
 *
 * @param steps the first step at which the training part hides a successor. Such a row would end the pass
 * @param items each stack's size, from earlier steps only. The last is the stack of starts
 */
record StackSupply(int steps, double[] items) {

    static StackSupply of(Sample rows) {
        Log log = rows.log();
        int steps = IntStream.range(0, rows.size())
                .map(rows::row)
                .filter(row -> log.next()[row] == Log.UNKNOWN)
                .map(row -> row - log.starts().previousSetBit(row))
                .min()
                .orElse(Integer.MAX_VALUE);
        BitSet late = log.rowsFromStep(steps);
        double[] items = new double[log.space().pairs() + 1];
        IntStream.range(0, rows.size())
                .map(rows::row)
                .filter(row -> !late.get(row))
                .forEach(row -> items[log.pair()[row]]++);
        items[items.length - 1] = (double) rows.episodeStarts().count();
        return new StackSupply(steps, items);
    }
}
