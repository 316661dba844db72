package dev.surety.engine.order;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.Arrays;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;

/**
 * A log's episodes in an order, and a seed, that follow from what happened in them. Renaming or reordering them draws nothing new.
 *
 * @param starts each episode's first row, sorted by a hash of its content
 */
public record EpisodeContent(int[] starts, String seed) {

    /**
     * Orders a log's episodes by hashes of their content, and derives the seed from them.
     *
     * @param withTime whether times are content. They are not where the order ignores them
     */
    public static EpisodeContent of(Log log, boolean withTime) {
        Space space = log.space();
        long[] states = hashes(space.states());
        long[] actions = hashes(space.actions());
        int[] state = space.stateOfPairs();
        double[] time = withTime ? log.time() : null;
        double[] propensity = log.propensity();
        int[] starts = log.starts().stream().toArray();
        long[] keys = new long[starts.length];
        long sum = 0;
        for (int episode = 0; episode < starts.length; episode++) {
            long key = 0;
            for (int row = starts[episode], end = log.episodeEnd(row); row < end; row++) {
                int next = log.next()[row];
                key = mix(mix(key, states[state[log.pair()[row]]]), actions[space.action()[log.pair()[row]]]);
                key = mix(mix(key, next < 0 ? next : states[next]), Double.doubleToLongBits(log.reward()[row] + 0.0));
                key = propensity == null ? key : mix(key, Double.doubleToLongBits(propensity[row]));
                key = time == null ? key : mix(key, Double.doubleToLongBits(time[row] + 0.0));
            }
            keys[episode] = key;
            sum += key;
        }
        Arrays.parallelQuickSort(
                0,
                starts.length,
                (a, b) -> keys[a] != keys[b] ? Long.compare(keys[a], keys[b]) : starts[a] - starts[b],
                (a, b) -> {
                    LongArrays.swap(keys, a, b);
                    IntArrays.swap(starts, a, b);
                });
        return new EpisodeContent(starts, starts.length + " " + sum);
    }

    private static long[] hashes(Labels labels) {
        return labels.names().stream()
                .mapToLong(name -> name.chars().asLongStream().reduce(0, EpisodeContent::mix))
                .toArray();
    }

    /**
     * Mixes a value into a hash with MurmurHash3's finaliser, which is a bijection. The 1 keeps a run of zeros from
     * staying 0.
     */
    private static long mix(long hash, long value) {
        return HashCommon.murmurHash3(HashCommon.murmurHash3(hash + 1) ^ value);
    }
}
