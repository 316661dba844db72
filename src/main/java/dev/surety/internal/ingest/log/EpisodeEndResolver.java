package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Log;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Table;
import org.jspecify.annotations.Nullable;

/** Settles where an episode's last decision led. A truncated episode is never taken for a terminal one. */
final class EpisodeEndResolver {

    private final Table table;
    private final @Nullable EpisodeEnd declared;
    private final boolean hasTerminal;
    private final boolean hasTruncated;

    EpisodeEndResolver(Table table, @Nullable EpisodeEnd declared) {
        this.table = table;
        this.declared = declared;
        this.hasTerminal = table.has(LogColumns.TERMINAL);
        this.hasTruncated = table.has(LogColumns.TRUNCATED);
    }

    /**
     * Returns the successor: a state, {@link Log#END} or {@link Log#UNKNOWN}.
     *
     * @param logged the successor that the file gives, or {@link RawLog#BLANK}
     */
    int successor(int row, int flags, int logged) {
        int goingOn = logged == RawLog.BLANK ? Log.UNKNOWN : logged;
        boolean terminal = (flags & RawLog.TERMINAL) != 0;
        boolean truncated = (flags & RawLog.TRUNCATED) != 0;
        if (terminal && truncated && declared == null) {
            // Tools disagree on which flag wins. An unknown successor is right under both readings.
            table.findings()
                    .advise(
                            "both flags",
                            () -> Message.of(
                                    "Line %s is flagged both terminal and truncated, so what followed it counts as unknown. "
                                            + "Set %s to say which flag wins on such rows.",
                                    table.lineOf(row), Message.parameter("episodeEnd")));
            return Log.UNKNOWN;
        }
        if (terminal != truncated) {
            return terminal ? Log.END : goingOn;
        }
        boolean done = (flags & RawLog.DONE) != 0;
        if (!terminal && (hasTerminal || (table.has(LogColumns.DONE) && !done))) {
            return goingOn;
        }
        if (declared != null) {
            return declared == EpisodeEnd.TERMINAL ? Log.END : goingOn;
        }
        if (done && hasTruncated) {
            return Log.END;
        }
        if (done || logged == RawLog.BLANK) {
            throw BadTableException.at(
                    table.lineOf(row),
                    done ? table.nameOf(table.cell(LogColumns.DONE)) : "terminal",
                    Message.of(
                            "An episode stops here, and the file does not say why. If a column says who left for good, name it with %s. "
                                    + "Otherwise set %s if all episodes end for good, or %s if only the logging stopped.",
                            Message.parameter("terminal"),
                            Message.parameter("episodeEnd", "TERMINAL"),
                            Message.parameter("episodeEnd", "TRUNCATED")));
        }
        return goingOn;
    }

    /** Returns whether a row is terminal just for coming last. */
    boolean guessesEnds() {
        return declared == EpisodeEnd.TERMINAL && !hasTerminal && !table.has(LogColumns.DONE);
    }

    /**
     * Returns the successor of every row in a table of single decisions: END, or unknown if episodes are declared
     * truncated.
     */
    int ofOneStep() {
        return declared == EpisodeEnd.TRUNCATED ? Log.UNKNOWN : Log.END;
    }
}
