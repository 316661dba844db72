package dev.surety.engine.uncertainty;

/** Where the true process may go. */
public enum Support {
    /** Anywhere, outcomes never seen included. */
    ANY_STATE,
    /** Only to the successors that the model lists or the log shows. */
    LISTED
}
