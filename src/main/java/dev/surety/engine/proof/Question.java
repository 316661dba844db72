package dev.surety.engine.proof;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A problem, and what is stated about it that a held-out proof rests on.
 *
 * @param digest the data's SHA-256 in hex
 * @param baselineReturn the baseline's true return, if it is declared
 */
public record Question(
        Problem problem,
        String digest,
        Set<Statement> statements,
        @Nullable Double baselineReturn) {

    public enum Statement {
        LOGGED_BY_BASELINE,
        LOGGER_ADAPTED,
        /** The baseline is the log's own action frequencies. */
        BASELINE_FROM_LOG,
        /** The uploaded candidate was, or may have been, chosen with this log. */
        CANDIDATE_SAW_DATA
    }

    public boolean states(Statement statement) {
        return statements.contains(statement);
    }

    Log log() {
        return requireNonNull(problem.log());
    }
}
