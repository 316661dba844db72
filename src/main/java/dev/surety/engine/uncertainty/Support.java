package dev.surety.engine.uncertainty;

/** Says where the true process may go. */
public enum Support {
    /** The process may go anywhere, outcomes never seen included. */
    ANY_STATE,
    /** The process may go only to the successors that the model lists or the log shows. */
    LISTED
}
