package dev.surety.engine.uncertainty;

/** How a row's uncertainty is derived from its counts. */
public enum SetKind {
    /** A KL ball that holds at every sample size at once. */
    LIKELIHOOD,
    /** The paper's L1 ball, which is exact only for a sample size fixed beforehand. */
    WEISSMAN
}
