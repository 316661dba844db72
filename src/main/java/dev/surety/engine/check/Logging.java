package dev.surety.engine.check;

import dev.surety.engine.proof.Question;
import java.util.EnumSet;
import java.util.Set;

/**
 * What the caller states about how the log was made.
 *
 * @param byBaseline whether the baseline made the logged decisions
 * @param adapted whether the logger learned as it went
 */
public record Logging(boolean byBaseline, boolean adapted) {

    /** A new set. */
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
