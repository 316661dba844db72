package dev.surety.internal.policy;

import dev.surety.engine.mdp.Log;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A condition that picks episodes by what was known before their first action. */
public final class Segment {
    private final Log log;
    private final RulePolicy condition;

    /**
     * Binds the condition to the log's columns, and evaluates no row.
     *
     * @throws Refusal if it reads a column that the log lacks, or the log has no episodes
     */
    public Segment(Expression where, Log log, Vocabulary names) {
        if (!log.isOrdered() && !log.isOneStep()) {
            throw Role.SEGMENT.refusal("A segment is made of whole episodes, and this log has none.");
        }
        this.log = log;
        this.condition = new RulePolicy(
                new Rules(List.of(Rules.Rule.of(where, "in"), Rules.Rule.of(null, "out"))), Role.SEGMENT, names);
    }

    /** Returns all the rows of the episodes that the condition picks. */
    public BitSet rows() {
        IntFunction<EpisodeSoFar> episodes = EpisodeSoFar.rowsOf(log);
        BitSet chosen = new BitSet();
        log.starts().stream()
                .filter(start -> condition.on(episodes.apply(start)).number() == 0)
                .forEach(start -> chosen.set(start, log.episodeEnd(start)));
        return chosen;
    }

    /** Returns the rows that meet the condition themselves, for a question about each decision. */
    public BitSet decisions() {
        IntFunction<EpisodeSoFar> episodes = EpisodeSoFar.rowsOf(log);
        return IntStream.range(0, log.rows())
                .filter(row -> condition.on(episodes.apply(row)).number() == 0)
                .collect(BitSet::new, BitSet::set, BitSet::or);
    }
}
