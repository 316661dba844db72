package dev.surety.engine.mdp;

/** How a long computation reports to its caller and learns that it should stop. */
public interface Progress {

    Progress NONE = fraction -> {};

    /** Reports the share of the work done. */
    void reached(double fraction);

    /** Throws if the work should stop. Long computations call this often. */
    default void checkpoint() {}
}
