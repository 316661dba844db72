package dev.surety.internal.policy;

import dev.surety.table.ValueColumn;

/** What a name in a condition stands for. */
public sealed interface Source {
    /** A feature of the log. */
    record Feature(String name, ValueColumn column) implements Source {}

    /** What every log has. The action and the reward can be read only on an earlier row. */
    enum Fixed implements Source {
        STATE,
        STEP,
        ACTION,
        REWARD
    }
}
