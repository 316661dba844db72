package dev.surety.internal.question;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.message.Field;
import dev.surety.internal.policy.Role;
import org.jspecify.annotations.Nullable;

/** What the caller states about the logger, which is whatever chose the logged actions. */
public sealed interface Logger {
    /** Returns whether the logger learned as it went. */
    boolean adapted();

    /**
     * Turns a caller's separate statements into one logger.
     *
     * @param policy the logger's own policy, which Surety must be able to evaluate for every action
     * @throws Refusal if the statements contradict each other
     */
    static Logger of(
            @Nullable PolicyDefinition policy, boolean byBaseline, boolean adapted, @Nullable Double minPropensity) {
        if (policy == null) {
            return byBaseline ? new Baseline(adapted, minPropensity) : new Column(adapted, minPropensity);
        } else if (adapted) {
            throw new Refusal(
                    Field.LOGGING_POLICY,
                    "One logging policy cannot describe a logger that learned as it went. Leave this field out, and export the propensities.");
        } else if (byBaseline) {
            throw new Refusal(
                    Field.LOGGING_POLICY,
                    "Give only one of %s and %s.",
                    Field.LOGGING_POLICY,
                    Field.LOGGED_BY_BASELINE);
        } else if (minPropensity != null) {
            throw new Refusal(
                    Field.MIN_PROPENSITY,
                    "The logging policy gives every propensity. Leave %s out.",
                    Field.MIN_PROPENSITY);
        }
        return new Known(policy);
    }

    /**
     * The logger is known only by the log's propensity column, if there is one.
     *
     * @param minPropensity at most its probability of any action on which the policies differ
     */
    record Column(boolean adapted, @Nullable Double minPropensity) implements Logger {}

    /** The baseline made the logged decisions. */
    record Baseline(boolean adapted, @Nullable Double minPropensity) implements Logger {}

    /** Every decision was drawn with equal chances from the log's actions. */
    record EvenSplit() implements Logger {
        @Override
        public boolean adapted() {
            return false;
        }
    }

    /**
     * Each episode was assigned at random to follow the candidate or the baseline throughout.
     *
     * @param share the chance of the candidate, or null where the log gives each episode's
     */
    record Rollout(@Nullable Double share) implements Logger {
        @Override
        public boolean adapted() {
            return false;
        }
    }

    /** A table, rules or a column of choices made the logged decisions. */
    record Known(PolicyDefinition policy) implements Logger {
        @Override
        public boolean adapted() {
            return false;
        }
    }

    /**
     * An outside model made the logged decisions, so its scores become the log's propensity column.
     *
     * @param role BASELINE if the model is the baseline, and otherwise LOGGER
     * @param rest whatever else the caller states, about the log with that column
     */
    record Scored(ExternalPolicy model, Role role, Logger rest) implements Logger {
        @Override
        public boolean adapted() {
            return rest.adapted();
        }
    }
}
