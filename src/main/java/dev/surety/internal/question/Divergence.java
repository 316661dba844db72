package dev.surety.internal.question;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.RowPolicy;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Records where each episode first meets a decision on which the two policies differ. That follows from the features
 * and the history alone, and never from the action that was logged there.
 *
 * @param firstRows for each episode in the order of the log, that row, or -1 if there is none
 */
public record Divergence(int[] firstRows) {

    /**
     * Finds each episode's first row on which the policies differ. A policy that gives only its probability of the
     * logged action may differ from the first row on.
     */
    public static Divergence of(EvaluatedLog rows) {
        Log log = rows.log();
        Choices candidate = requireNonNull(rows.candidate());
        if (candidate.isScored() || rows.baseline().isScored()) {
            return fromTheStart(log);
        }
        int[] state = log.space().stateOfPairs();
        Map<Long, Boolean> known = new HashMap<>();
        IntPredicate differs = row -> {
            String name = log.space().states().get(state[log.pair()[row]]);
            RowPolicy.Branch own = candidate.branch(name, row);
            RowPolicy.Branch usual = rows.baseline().branch(name, row);
            return known.computeIfAbsent(
                    Space.key(own.number(), usual.number()),
                    key -> !TableBuilder.resolved(own.actions(), usual.actions())
                            .equals(usual.actions()));
        };
        return new Divergence(log.starts().stream()
                .map(start -> IntStream.range(start, log.episodeEnd(start))
                        .filter(differs)
                        .findFirst()
                        .orElse(-1))
                .toArray());
    }

    static Divergence fromTheStart(Log log) {
        return new Divergence(log.starts().stream().toArray());
    }
}
