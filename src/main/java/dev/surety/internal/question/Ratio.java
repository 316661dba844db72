package dev.surety.internal.question;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.running.RewardBounds;
import dev.surety.internal.message.Field;
import org.jspecify.annotations.Nullable;

/**
 * The denominator of an outcome that is a ratio of sums, such as revenue per order.
 *
 * @param metric a column of the log
 * @param range of one row's value, which is never below 0
 */
public record Ratio(String metric, Range range) {
    /** Stands for a bound that the data does not give, since a ratio has no range. */
    public static final double UNBOUNDED = 1e100;

    /**
     * The denominator on a hypothesis's rows.
     *
     * @param problem has it as the reward
     * @param bounds present for a rollout
     */
    public record Denominator(Problem problem, @Nullable RewardBounds bounds) {}

    /** Returns the refusal of a ratio in a trial. */
    public static Refusal inTrial() {
        return new Refusal(
                Field.PER,
                "A trial cannot prove a ratio, since the baseline's may drift between batches. Certify the whole log once.");
    }

    /** Refuses a question whose test could not be on shuffled single decisions. */
    static void admit(Question question, GoalTables tables) {
        Check check = question.options().check();
        String why = !tables.problem().isOneStep() || question.dynamics().eachDecision()
                ? "the log has episodes, and is no rollout"
                : !tables.unknownRewards().isEmpty()
                        ? "some outcomes are unknown"
                        : tables.tables().scores() != null
                                ? "it needs an outside model's choices, and not only its probability of the logged action"
                                : question.goal().baselineReturn() != null
                                        ? "it measures the baseline's ratio itself, so none can be declared"
                                        : check != Check.AUTO && check != Check.PAIRED
                                                ? "only PAIRED checks one. Use the check AUTO"
                                                : null;
        if (why != null) {
            throw new Refusal(Field.PER, "A ratio cannot be proved here: %s.", why);
        }
    }
}
