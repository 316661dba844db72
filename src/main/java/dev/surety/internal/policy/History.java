package dev.surety.internal.policy;

import dev.surety.internal.message.Message;
import org.jspecify.annotations.Nullable;

/** Whether a log shows what came before each of its decisions. */
public enum History {
    KNOWN(null),
    /**
     * In a log of single decisions, a rule such as "at most once" would always hold, which it would not once it is
     * deployed.
     */
    SINGLE_DECISIONS("the log was read as single decisions"),
    UNORDERED("the log's transitions have no order"),
    MODEL("a model has only states");

    private final @Nullable String obstacle;

    History(@Nullable String obstacle) {
        this.obstacle = obstacle;
    }

    /**
     * Refuses a condition that reads earlier rows, if the data has no such history.
     *
     * @param reading names the condition and what it reads, as the start of a sentence
     */
    void require(Role role, String reading) {
        if (obstacle != null) {
            throw role.refusal(
                    "%s, which needs the episode so far, and %s. Upload a log with a row for each decision, and name the column that ties them together with %s.",
                    reading, obstacle, Message.parameter("episode"));
        }
    }
}
