package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.order.Question;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the caller states about how the log was made.
 *
 * @param byBaseline whether the baseline made the logged decisions
 * @param adapted whether the logger learned as it went
 * @param policy the logger's own table
 * @param minPropensity at most the logger's probability of any action on which the policies differ
 */
public record Logging(
        boolean byBaseline,
        boolean adapted,
        @Nullable Policy policy,
        @Nullable Double minPropensity) {

    public Logging(boolean byBaseline, boolean adapted) {
        this(byBaseline, adapted, null, null);
    }

    /** Returns a new set of the statements that these settings make about the logger. */
    public Set<Question.Statement> statements() {
        Set<Question.Statement> statements = EnumSet.noneOf(Question.Statement.class);
        if (byBaseline) {
            statements.add(Question.Statement.LOGGED_BY_BASELINE);
        }
        if (adapted) {
            statements.add(Question.Statement.LOGGER_ADAPTED);
        }
        return statements;
    }
}
