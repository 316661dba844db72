package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Range;

/**
 * The state OTHER, which has no actions and is not terminal.
 *
 * @param worth its value: the low end in a lower bound and the high end in an upper one
 * @param followsWorst whether it is also worth no more than the worst other state, as in the regret bound
 */
public record Outside(int state, Range worth, boolean followsWorst) {

    public static final Outside NONE = new Outside(Labels.ABSENT, new Range(0, 0), false);

    public Outside worth(double value) {
        return new Outside(state, new Range(value, value), false);
    }
}
