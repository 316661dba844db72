package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Framing;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.Question.Statement;
import dev.surety.internal.check.CountedLogger;
import dev.surety.internal.counts.Thinning;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Logger;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Derives from a hypothesis what the held-out proofs take: its rows or counts, what is stated of them, and their order. */
final class TestOrders {
    private TestOrders() {}

    /** Returns the hypothesis's rows with the statements and the order that the given evidence version derives. */
    static Question of(Hypothesis hypothesis, EvidenceVersion version) {
        return switch (version) {
            case UNPLANNED ->
                Question.released(
                        hypothesis.problem(),
                        statements(hypothesis),
                        hypothesis.goal().baselineReturn(),
                        hypothesis.provenance().digest());
            case PLANNED -> ofRows(hypothesis, statements(hypothesis));
            case STRICT -> ofRows(hypothesis, strictStatements(hypothesis));
        };
    }

    /**
     * Returns the test's input for counts that stay counts. The result is empty unless the counts are too large to
     * write out, and PAIRED can test them as they are.
     */
    static Optional<Question> ofCounts(Hypothesis hypothesis) {
        Problem problem = hypothesis.problem();
        Log log = problem.log();
        Check asked = hypothesis.question().options().check();
        if (log == null
                || !Thinning.isNeededFor(log)
                || problem.candidate() == null
                || (asked != Check.AUTO && asked != Check.PAIRED)) {
            return Optional.empty();
        }
        Set<Statement> statements = statements(hypothesis.onGroups());
        statements.add(Statement.STAYS_COUNTED);
        if (CountedLogger.changes(hypothesis)) {
            statements.add(Statement.COUNTED_LOGGER_CHANGES);
        }
        return Optional.of(of(hypothesis, log, statements))
                .filter(order -> EvidenceVersion.CURRENT
                        .check(Check.PAIRED)
                        .obstacle(order)
                        .isEmpty());
    }

    private static Question ofRows(Hypothesis hypothesis, Set<Statement> statements) {
        Log log = hypothesis.problem().log();
        // WORST_CASE reads counts as they are, and writing them out could take much memory. But only rows show a change
        // over time.
        boolean needsRows = log != null
                && (log.time() != null || hypothesis.question().options().check() != Check.WORST_CASE);
        return of(hypothesis, needsRows ? CountedRows.writtenOut(requireNonNull(log)) : null, statements);
    }

    /**
     * Builds the test's input, with what is known of the logger beforehand.
     *
     * @param rows the rows that are tested, or null if the hypothesis's own log stays as it is
     */
    private static Question of(Hypothesis hypothesis, @Nullable Log rows, Set<Statement> statements) {
        Problem problem = hypothesis.problem();
        Logging logging = hypothesis.logging();
        Policy table = logging.policy() == null ? null : logging.policy().restrictedTo(problem.space());
        if (rows != null) {
            problem = problem.with(table == null ? rows : rows.loggedBy(table), problem.candidate());
        }
        return Question.of(
                        problem,
                        statements,
                        hypothesis.goal().baselineReturn(),
                        hypothesis.question().risk())
                .knowing(table, logging.minPropensity());
    }

    private static Set<Statement> statements(Hypothesis hypothesis) {
        Set<Statement> statements = hypothesis.logging().statements();
        Map.of(
                        Statement.BASELINE_FROM_LOG,
                        hypothesis.provenance().baselineFromLog(),
                        Statement.CANDIDATE_SAW_DATA,
                        hypothesis.question().candidate().sawData(),
                        Statement.HAS_HORIZON,
                        hypothesis.question().dynamics().horizon() != null,
                        Statement.EACH_DECISION,
                        hypothesis.question().dynamics().eachDecision(),
                        Statement.REWARDS_UNKNOWN,
                        !hypothesis.structure().unknownRewards().isEmpty(),
                        Statement.SCORED,
                        hypothesis.framing().scores() != null)
                .forEach((statement, holds) -> statements.addAll(holds ? Set.of(statement) : Set.of()));
        statements.addAll(
                switch (hypothesis.framing().states()) {
                    case FROM_LOG -> Set.of(Statement.STATES_FROM_LOG);
                    case GROUPS -> Set.of(Statement.STATES_ARE_GROUPS);
                    case FIXED -> Set.<Statement>of();
                });
        return statements;
    }

    private static Set<Statement> strictStatements(Hypothesis hypothesis) {
        Set<Statement> statements = statements(hypothesis);
        Log log = hypothesis.problem().log();
        if (log == null) {
            return statements;
        }
        if (hypothesis.framing().states() == Framing.States.FROM_LOG) {
            statements.add(Statement.STATES_FROM_TRAINING);
        }
        if (!log.isOneStep() && Arrays.stream(log.next()).anyMatch(next -> next == Log.END)) {
            statements.add(Statement.ROWS_FOLLOW_OUTCOMES);
        }
        if (log.isOneStep()
                && !hypothesis.question().dynamics().eachDecision()
                && log.propensity() != null
                && hypothesis.framing().scores() == null
                && hypothesis.question().logger() instanceof Logger.Column column
                && !column.adapted()
                && column.minPropensity() == null) {
            statements.add(Statement.PLANS_ON_A_SAMPLE);
        }
        return statements;
    }
}
