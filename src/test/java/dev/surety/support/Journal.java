package dev.surety.support;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import dev.surety.table.Spelling;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds a log in memory, episode by episode. */
public final class Journal {

    /** Successors that are not states. */
    public static final String END = "<end>";

    public static final String UNKNOWN = "<unknown>";

    private final List<String> state = new ArrayList<>();
    private final List<String> action = new ArrayList<>();
    private final List<String> next = new ArrayList<>();
    private final DoubleArrayList reward = new DoubleArrayList();
    private final DoubleArrayList propensity = new DoubleArrayList();
    private final BitSet starts = new BitSet();

    public Journal episode() {
        starts.set(state.size());
        return this;
    }

    public Journal step(String from, String taken, double paid, String to, double probability) {
        state.add(from);
        action.add(taken);
        next.add(to);
        reward.add(paid);
        propensity.add(probability);
        return this;
    }

    public Log log() {
        return withTimes(null);
    }

    /** With the order of writing as the time. */
    public Log timedLog() {
        return log(row -> row);
    }

    public Log log(IntUnaryOperator time) {
        return withTimes(
                IntStream.range(0, state.size()).map(time).asDoubleStream().toArray());
    }

    public String csv() {
        StringBuilder csv = new StringBuilder("episode,step,state,action,reward,next_state,terminal,propensity\n");
        int episode = -1;
        int step = 0;
        for (int row = 0; row < state.size(); row++) {
            episode += starts.get(row) ? 1 : 0;
            step = starts.get(row) ? 0 : step + 1;
            String to = next.get(row);
            csv.append("%d,%d,%s,%s,%s,%s,%d,%s\n"
                    .formatted(
                            episode,
                            step,
                            state.get(row),
                            action.get(row),
                            Spelling.of(reward.getDouble(row)),
                            to.startsWith("<") ? "" : to,
                            to.equals(END) ? 1 : 0,
                            Spelling.of(propensity.getDouble(row))));
        }
        return csv.toString();
    }

    private Log withTimes(double[] time) {
        Labels states =
                Labels.sorted(Stream.concat(state.stream(), next.stream().filter(to -> !to.startsWith("<"))));
        Labels actions = Labels.sorted(action.stream());
        long[] keys = IntStream.range(0, state.size())
                .mapToLong(row -> Space.key(states.numberOf(state.get(row)), actions.numberOf(action.get(row))))
                .toArray();
        Space space = Space.of(states, actions, keys);
        return new Log(
                space,
                Arrays.stream(keys)
                        .mapToInt(key -> space.pair((int) (key >>> 32), (int) key))
                        .toArray(),
                next.stream()
                        .mapToInt(
                                to -> to.equals(END) ? Log.END : to.equals(UNKNOWN) ? Log.UNKNOWN : states.numberOf(to))
                        .toArray(),
                reward.toDoubleArray(),
                starts,
                time,
                propensity.toDoubleArray(),
                null);
    }

    public static Log withoutPropensities(Log log) {
        return new Log(log.space(), log.pair(), log.next(), log.reward(), log.starts(), log.time(), null, log.count());
    }
}
