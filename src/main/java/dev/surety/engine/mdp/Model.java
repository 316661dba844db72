package dev.surety.engine.mdp;

/**
 * A decision process given as a table. A state without actions is terminal.
 *
 * @param transitions one row for each pair
 * @param reward one for each entry of the transitions
 * @param error for each pair, the L1 distance within which its true row lies, or NaN where none is given
 */
public record Model(Space space, Transitions transitions, double[] reward, double[] error) {

    /** Returns whether every pair has one reward on all its entries, which is the paper's r(x,a). */
    public boolean hasPairRewards() {
        for (int pair = 0; pair < space.pairs(); pair++) {
            for (int i = transitions.from(pair) + 1; i < transitions.to(pair); i++) {
                if (reward[i] != reward[i - 1]) {
                    return false;
                }
            }
        }
        return true;
    }
}
