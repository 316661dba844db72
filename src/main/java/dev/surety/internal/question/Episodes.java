package dev.surety.internal.question;

import dev.surety.engine.mdp.Log;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What a hypothesis's log no longer shows of the logged episodes.
 *
 * @param ungrouped the hypothesis's rows on the log's own states
 * @param uploaded the whole log, before a horizon or a split took rows from it
 * @param unknownRewards the rows whose outcome the log does not hold. Their reward is a stand-in, which no proof may read
 * @param arms present for a rollout
 */
public record Episodes(
        Log ungrouped,
        Log uploaded,
        BitSet unknownRewards,
        @Nullable Arms arms) {}
