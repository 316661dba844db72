package dev.surety.internal.question;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Gives a log's rows other states. */
final class Regrouping {
    private Regrouping() {}

    /**
     * Returns the log with each row's group as its state. A row leads to the group of its episode's next row. Where
     * that did not follow on from it, where it led is unknown.
     */
    static Log byRow(Log log, int[] groupOfRow, List<String> groups) {
        Labels states = Labels.sorted(groups.stream());
        int[] number = groups.stream().mapToInt(states::numberOf).toArray();
        int[] old = log.space().stateOfPairs();
        return onStates(log, states, row -> number[groupOfRow[row]], row -> {
            boolean goesOn = log.isOrdered()
                    && row + 1 < log.rows()
                    && !log.starts().get(row + 1)
                    && log.next()[row] == old[log.pair()[row + 1]];
            return goesOn ? number[groupOfRow[row + 1]] : log.next()[row] == Log.END ? Log.END : Log.UNKNOWN;
        });
    }

    static Log onStates(Log log, Labels states, IntUnaryOperator stateOf, IntUnaryOperator nextOf) {
        int[] action = log.space().action();
        LongOpenHashSet keys = new LongOpenHashSet();
        IntStream.range(0, log.rows())
                .forEach(row -> keys.add(Space.key(stateOf.applyAsInt(row), action[log.pair()[row]])));
        Space space = Space.of(states, log.space().actions(), keys.toLongArray());
        return new Log(
                space,
                IntStream.range(0, log.rows())
                        .map(row -> space.pair(stateOf.applyAsInt(row), action[log.pair()[row]]))
                        .toArray(),
                IntStream.range(0, log.rows()).map(nextOf).toArray(),
                log.reward(),
                log.starts(),
                log.time(),
                log.propensity(),
                log.count());
    }
}
