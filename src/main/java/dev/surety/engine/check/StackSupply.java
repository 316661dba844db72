package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.proof.TrainingRows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What the training part says of the stacks that a pooled replay will read.
 *
 * @param steps rows from this step on are left out, since too many of them hide their successor, and one such row ends the pass
 * @param items each stack's size, from earlier steps only. The last is the stack of starts
 */
record StackSupply(int steps, double[] items) {

    /** At most this many hidden successors are put up with. With more, a pass would end too early to be of use. */
    private static final int MOST_BORNE = 8;

    static StackSupply of(TrainingRows training) {
        Sample rows = training.rows();
        Log log = rows.log();
        int[] hidden = IntStream.range(0, rows.size())
                .map(rows::row)
                .filter(row -> log.next()[row] == Log.UNKNOWN)
                .map(row -> row - log.starts().previousSetBit(row))
                .sorted()
                .toArray();
        int borne = training.ordering() == Ordering.RELEASED ? 0 : bestBorne(training, hidden);
        int steps = borne < hidden.length ? hidden[borne] : Integer.MAX_VALUE;
        BitSet late = log.rowsFromStep(steps);
        double[] items = new double[log.space().pairs() + 1];
        IntStream.range(0, rows.size())
                .map(rows::row)
                .filter(row -> !late.get(row))
                .forEach(row -> items[log.pair()[row]]++);
        items[items.length - 1] = (double) rows.episodeStarts().count();
        return new StackSupply(steps, items);
    }

    /**
     * Returns how many of the earliest hidden successors to put up with. If the test part has h of them among the steps
     * that are kept, a pass reads about one part in 1 + h before it meets the first.
     */
    private static int bestBorne(TrainingRows training, int[] hidden) {
        Log log = training.rows().log();
        int[] lengths = hidden.length == 0
                ? hidden
                : training.rows()
                        .episodeStarts()
                        .map(start -> log.episodeEnd(start) - start)
                        .toArray();
        IntToDoubleFunction readable = borne -> Arrays.stream(lengths)
                        .mapToDouble(length -> borne < hidden.length ? Math.min(length, hidden[borne]) : length)
                        .sum()
                / (1 + training.testRatio() * borne);
        return IntStream.rangeClosed(0, Math.min(MOST_BORNE, hidden.length))
                .reduce((a, b) -> readable.applyAsDouble(b) > readable.applyAsDouble(a) ? b : a)
                .orElseThrow();
    }
}
