package dev.surety.engine.order;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A problem, what is stated about it, and the order that follows from the two. */
public final class Question {

    /** The share of the risk with which a constant logger may be taken for one that changes. */
    private static final double ORDER_SHARE = 0.005;

    private final Problem problem;
    private final Set<Statement> statements;
    private final @Nullable Double baselineReturn;
    private final Ordering ordering;
    private final double orderRisk;
    private @Nullable String releasedSeed;
    private LoggerKnowledge logger = LoggerKnowledge.NONE;

    public enum Statement {
        LOGGED_BY_BASELINE,
        LOGGER_ADAPTED,
        /** The baseline is the log's own action frequencies. */
        BASELINE_FROM_LOG,
        /** The uploaded candidate was, or may have been, chosen with this log. */
        CANDIDATE_SAW_DATA,
        /** The states are those that the log shows. */
        STATES_FROM_LOG,
        /** The states are only groups of rows, which no Markov check can use. */
        STATES_ARE_GROUPS,
        /** A Markov check may use only the states of its training part, so that part must show nearly all of them. */
        STATES_FROM_TRAINING,
        /** Episodes end by themselves, so outcomes decide how many rows there are, and the log cannot be cut at a row. */
        ROWS_FOLLOW_OUTCOMES,
        /** In time order, PAIRED is planned on a small sample from the whole period, which shows the logger's changes. */
        PLANS_ON_A_SAMPLE,
        /** The return is that of an episode's first so many steps. */
        HAS_HORIZON,
        /** The rows are the decisions of longer episodes. They depend on each other, and must be tested in their stored order. */
        EACH_DECISION,
        /** Some episodes' last rows have no reward, and hold a stand-in. */
        REWARDS_UNKNOWN,
        /** A policy is known only by its probability of each logged action. */
        SCORED,
        /** The log is counts of single decisions, which PAIRED tests without writing them out. */
        STAYS_COUNTED,
        /** The propensities of such counts change over time. */
        COUNTED_LOGGER_CHANGES
    }

    private Question(
            Problem problem,
            Set<Statement> statements,
            @Nullable Double baselineReturn,
            Ordering ordering,
            double orderRisk) {
        this.problem = problem;
        this.statements = Set.copyOf(statements);
        this.baselineReturn = baselineReturn;
        this.ordering = ordering;
        this.orderRisk = orderRisk;
    }

    /**
     * Creates the question, and chooses the order of its rows.
     *
     * @param baselineReturn the baseline's true return, if it is declared
     * @param risk the request's
     */
    public static Question of(
            Problem problem, Set<Statement> statements, @Nullable Double baselineReturn, double risk) {
        Log log = problem.log();
        // Counts that are too large to write out have times, but no rows that a test could tell a change from.
        if (log == null || log.time() == null || !log.isOrdered()) {
            boolean changes = log != null
                    && log.time() != null
                    && statements.contains(Statement.STAYS_COUNTED)
                    && (statements.contains(Statement.COUNTED_LOGGER_CHANGES)
                            || statements.contains(Statement.LOGGER_ADAPTED));
            return new Question(problem, statements, baselineReturn, changes ? Ordering.BY_TIME : Ordering.SHUFFLED, 0);
        }
        double orderRisk = statements.contains(Statement.LOGGER_ADAPTED) ? 0 : ORDER_SHARE * risk;
        boolean changes = orderRisk == 0 || LoggerChange.isSeen(log, orderRisk);
        return new Question(
                problem, statements, baselineReturn, changes ? Ordering.BY_TIME : Ordering.SHUFFLED, orderRisk);
    }

    /**
     * Returns this question with what is known of the logger beforehand.
     *
     * @param table the logger's, on the problem's space, if it is given
     */
    public Question knowing(@Nullable Policy table, @Nullable Double minPropensity) {
        Question known = new Question(problem, statements, baselineReturn, ordering, orderRisk);
        Policy given = table == null && states(Statement.LOGGED_BY_BASELINE) ? problem.baseline() : table;
        boolean steady = ordering == Ordering.SHUFFLED && !states(Statement.LOGGER_ADAPTED);
        known.logger = problem.log() == null ? logger : LoggerKnowledge.of(log(), given, minPropensity, steady);
        return known;
    }

    /** Returns this question about the same rows on other states. Its order stays. */
    public Question restated(Problem other, LoggerKnowledge known) {
        Question restated = new Question(other, statements, baselineReturn, ordering, orderRisk);
        restated.logger = known;
        return restated;
    }

    public LoggerKnowledge logger() {
        return logger;
    }

    /**
     * Creates the question for {@code surety-evidence/1}, which stores no plan and seeds its order with the file's
     * digest.
     */
    public static Question released(
            Problem problem, Set<Statement> statements, @Nullable Double baselineReturn, String digest) {
        Question question = new Question(problem, statements, baselineReturn, Ordering.RELEASED, 0);
        question.releasedSeed = digest;
        return question;
    }

    public Problem problem() {
        return problem;
    }

    public boolean states(Statement statement) {
        return statements.contains(statement);
    }

    public @Nullable Double baselineReturn() {
        return baselineReturn;
    }

    public Ordering ordering() {
        return ordering;
    }

    /** Returns the seed of evidence without a plan, or null for any other. */
    @Nullable
    public String releasedSeed() {
        return releasedSeed;
    }

    /** Returns the risk that choosing the order has spent. */
    public double orderRisk() {
        return orderRisk;
    }

    public boolean isSortedByTime() {
        return ordering != Ordering.SHUFFLED && log().time() != null;
    }

    public Log log() {
        return requireNonNull(problem.log());
    }
}
