package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import java.util.stream.IntStream;

/**
 * A rectangular set of decision processes: each pair's row and reward vary independently.
 *
 * @param start one row: the initial distribution
 * @param returns the range that holds every value
 */
public record UncertainMdp(
        Space space,
        double discount,
        UncertainRows rows,
        UncertainRows start,
        Rewards rewards,
        Range returns,
        Outside outside) {

    /** This allowance of a few ulps covers the rounding of 1 - γ. */
    private static final double RELATIVE_ROUNDING = 1e-15;

    /** Returns the same dynamics with other rewards, and so other values. */
    public UncertainMdp paying(Rewards otherRewards, Range otherReturns, Outside otherOutside) {
        return new UncertainMdp(space, discount, rows, start, otherRewards, otherReturns, otherOutside);
    }

    /** Returns the value of a state without actions. */
    public double fixedValue(int state, Side side) {
        return state == outside.state() ? side.end(outside.worth()) : 0;
    }

    /**
     * Returns the estimated dynamics of a model, paying each pair's error. Its optimum is the E of the paper's loss
     * bound.
     */
    public UncertainMdp payingErrors() {
        double[] errors =
                IntStream.range(0, space.pairs()).mapToDouble(rows::error).toArray();
        Rewards paid = Rewards.known(errors);
        Range totals = new Range(0, Math.nextUp(paid.range().max() / (1 - discount)) * (1 + RELATIVE_ROUNDING));
        return new UncertainMdp(space, discount, UncertainRows.exact(rows.estimate()), start, paid, totals, outside);
    }
}
