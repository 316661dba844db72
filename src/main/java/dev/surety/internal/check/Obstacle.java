package dev.surety.internal.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Partition;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.Question.Statement;
import dev.surety.engine.order.RowOrder;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import java.util.Optional;
import java.util.stream.IntStream;

/** Something about a log or a request that rules out more than one check. Each check lists those that concern it. */
enum Obstacle {
    /** Evidence of the first format has no plan, which a check that refits needs. */
    NO_PLAN,
    DECLARED_BASELINE_RETURN,
    BASELINE_FROM_LOG,
    STATES_ARE_GROUPS,
    CANDIDATE_SAW_DATA,
    NO_ORDER,
    /** In time order, the test part of a cohort shows no episode's start. */
    NO_LATER_STARTS,

    NO_WEIGHTS,
    REWARDS_UNKNOWN,
    EACH_DECISION;

    /** Returns the first of the obstacles that is present. */
    static Optional<Message> first(Question question, Obstacle... obstacles) {
        for (Obstacle obstacle : obstacles) {
            Optional<Message> why = obstacle.in(question);
            if (why.isPresent()) {
                return why;
            }
        }
        return Optional.empty();
    }

    /** Returns the first obstacle to a check that reweights the log and bounds the gain itself. */
    static Optional<Message> toGuesses(Question question) {
        return first(
                question,
                NO_PLAN,
                DECLARED_BASELINE_RETURN,
                BASELINE_FROM_LOG,
                CANDIDATE_SAW_DATA,
                NO_ORDER,
                NO_WEIGHTS);
    }

    /**
     * Returns the first obstacle to PAIRED on counts that stay counts, which need no order. Only their periods can
     * order a logger that learned.
     */
    static Optional<Message> toGuessesOnCounts(Question question) {
        return first(question, NO_PLAN, DECLARED_BASELINE_RETURN, BASELINE_FROM_LOG, CANDIDATE_SAW_DATA, NO_WEIGHTS)
                .or(() -> when(
                        question.states(Statement.LOGGER_ADAPTED)
                                && question.log().time() == null,
                        "a logger that learned needs a time column to order its episodes"));
    }

    static Optional<Message> when(boolean present, String template, Object... arguments) {
        return present ? Optional.of(Message.of(template, arguments)) : Optional.empty();
    }

    private Optional<Message> in(Question question) {
        return switch (this) {
            case NO_PLAN -> when(question.ordering() == Ordering.RELEASED, "it needs a plan");
            case DECLARED_BASELINE_RETURN ->
                when(
                        question.baselineReturn() != null,
                        "it bounds the difference itself, so %s must be left out",
                        Field.BASELINE_RETURN);
            case BASELINE_FROM_LOG ->
                when(
                        question.states(Statement.BASELINE_FROM_LOG),
                        "the baseline was made from this log's frequencies, which inflates its weights");
            case STATES_ARE_GROUPS ->
                when(
                        question.states(Statement.STATES_ARE_GROUPS),
                        "it needs policies that read only a state, and a log that has one");
            case CANDIDATE_SAW_DATA ->
                when(
                        question.states(Statement.CANDIDATE_SAW_DATA),
                        "the candidate may have seen this data (set %s if it has not)",
                        Field.CANDIDATE_SAW_DATA.is(false));
            case NO_ORDER -> RowOrder.obstacle(question).map(Message::plain);
            case NO_LATER_STARTS ->
                when(
                        question.isSortedByTime()
                                && !question.states(Statement.ROWS_FOLLOW_OUTCOMES)
                                && question.problem().initial() == null
                                && Partition.isCohort(question.log()),
                        "the logger changes over time and the episodes all start early, so the later part of the log shows no starts (declare %s)",
                        Field.INITIAL_DISTRIBUTION);

            case NO_WEIGHTS -> toWeights(question);
            case REWARDS_UNKNOWN ->
                when(
                        question.states(Statement.REWARDS_UNKNOWN),
                        "some last decisions have no reward, which only STEPWISE can allow for (or say what they paid, as with %s)",
                        Message.parameter("compute", "r:coalesce(lead(reward), 0)"));
            case EACH_DECISION ->
                when(question.states(Statement.EACH_DECISION), "only PAIRED can answer %s", Field.EACH_DECISION);
        };
    }

    private static Optional<Message> toWeights(Question question) {
        Problem problem = question.problem();
        Log log = question.log();
        int[] state = problem.space().stateOfPairs();
        Transitions initial = problem.initial();
        return when(
                        log.propensity() == null && !question.states(Statement.LOGGED_BY_BASELINE),
                        "it needs a propensity column, %s, %s, or %s",
                        Field.LOGGING_POLICY,
                        Field.EVEN_SPLIT,
                        Field.LOGGED_BY_BASELINE.is(true))
                .or(() -> when(
                        initial != null
                                && (initial.size(0) > 1
                                        || log.starts().stream()
                                                .anyMatch(row -> state[log.pair()[row]] != initial.successor()[0])),
                        "it measures the log's own start distribution, so %s must be left out",
                        Field.INITIAL_DISTRIBUTION))
                .or(() -> when(
                        IntStream.range(1, log.rows())
                                .anyMatch(
                                        row -> !log.starts().get(row) && log.next()[row - 1] != state[log.pair()[row]]),
                        "it needs whole episodes, and some rows do not continue from the next_state before them"))
                .or(() -> when(
                        question.states(Statement.LOGGER_ADAPTED)
                                && overlaps(log, question.ordering() == Ordering.RELEASED),
                        "the logger learned, and episodes overlap in time"));
    }

    /**
     * Returns whether any two episodes overlap in time. Unless {@code touchingCounts} is set, episodes that only touch
     * are taken to be decided without each other's outcomes, which the certificate lists.
     */
    private static boolean overlaps(Log log, boolean touchingCounts) {
        double[] time = requireNonNull(log.time());
        double[] begins =
                log.starts().stream().mapToDouble(start -> time[start]).sorted().toArray();
        double[] ends = log.starts().stream()
                .mapToDouble(start -> time[log.episodeEnd(start) - 1])
                .sorted()
                .toArray();
        return IntStream.range(1, begins.length)
                .anyMatch(i -> begins[i] < ends[i - 1] || (touchingCounts && begins[i] == ends[i - 1]));
    }
}
