package dev.surety.engine;

import dev.surety.engine.scored.Scores;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a problem's tables came about, where the policies were not given as tables.
 *
 * @param rivals how many candidates the given one may have been picked from after a look at this log, or 0
 * @param sets how many outcomes' uncertainty sets share their risk. They must, if the log may have chosen the candidate
 * @param testShare the share of the log that the problem holds. The rest fitted the candidate
 * @param actsEverywhere whether the candidate also acts in states that no table lists
 * @param premises what the framing itself rests on
 * @param scores present if a policy has no table at all. The problem then holds a stand-in for it
 */
public record Framing(
        States states,
        int rivals,
        int sets,
        double testShare,
        boolean actsEverywhere,
        List<Assumption> premises,
        @Nullable Scores scores) {
    public static final Framing TABLES = new Framing(States.FIXED, 0, 1, 1, false, List.of(), null);

    /** Says where the problem's states come from. */
    public enum States {
        /** The states were listed without a look at the log. */
        FIXED,
        /** The states are those that the log shows, so no risk can be shared among them beforehand. */
        FROM_LOG,
        /** The states only group the rows on which the policies act alike, and say nothing of what follows. */
        GROUPS
    }

    /** Returns whether no uncertainty set holds, and with it neither WORST_CASE nor its loss bound. */
    public boolean isOpen() {
        return states != States.FIXED;
    }

    /** Returns whether the service fitted the candidate, to rows that the problem leaves out. */
    public boolean isFitted() {
        return testShare < 1;
    }
}
