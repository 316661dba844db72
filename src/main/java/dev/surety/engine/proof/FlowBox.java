package dev.surety.engine.proof;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Space;
import java.util.Arrays;

/**
 * Intervals that hold the true values of {@link FlowProof}. Each array has a layer for the baseline's values, V and Q, and one for the
 * gains, D and G.
 *
 * <p>Most of the doubt about values is common to all states, and would count as noise in every row. So they are measured from those
 * of one state z, the origin: a state has {@code V - V(z)} and a pair {@code Q - γ·V(z)}, and END thereby {@code -V(z)}.
 */
final class FlowBox {

    static final int VALUE = 0;
    static final int GAIN = 1;

    final Range[][] states;
    final Range[][] pairs;
    private final Comparison comparison;
    private final int[] changed;
    private final int end;
    private final double rounding;

    /** This array gives, for each layer, an interval that holds every state's own value, seen or not. */
    private final Range[] any;

    private boolean empty;
    private double mostShrunk;

    FlowBox(Comparison comparison, int origin) {
        Range returns = comparison.problem().returnRange();
        this.comparison = comparison;
        this.changed = comparison.changedStates();
        this.end = comparison.problem().end();
        this.rounding = 1e-9 * returns.width();
        this.any = new Range[] {returns, new Range(-returns.width(), returns.width())};
        this.states = new Range[2][comparison.space().size()];
        this.pairs = new Range[2][comparison.start() + 1];
        for (int layer = VALUE; layer <= GAIN; layer++) {
            Range wide = new Range(-any[layer].width(), any[layer].width());
            Arrays.fill(states[layer], wide);
            Arrays.fill(pairs[layer], wide);
            states[layer][origin] = new Range(0, 0);
            narrow(states[layer], end, any[layer].times(-1));
        }
    }

    /** Returns an interval that holds whatever one row of the pair could be worth, the reward included. */
    Range outcomes(int layer, int pair) {
        double discount = comparison.discount(pair);
        return any[layer].times(layer == VALUE ? 1 : discount).plus(states[layer][end].times(discount));
    }

    /** Returns whether some interval has become empty, which happens only if a bound has failed. */
    boolean isEmpty() {
        return empty;
    }

    /** Intersects one interval with the given ends, widened for rounding. An end that is NaN is ignored. */
    void narrow(Range[] intervals, int index, double low, double high) {
        Range old = intervals[index];
        double min = low - rounding > old.min() ? low - rounding : old.min();
        double max = high + rounding < old.max() ? high + rounding : old.max();
        empty |= min > max;
        intervals[index] = min > max ? old : new Range(min, max);
        mostShrunk = Math.max(mostShrunk, old.width() > 4 * rounding ? 1 - intervals[index].width() / old.width() : 0);
    }

    private void narrow(Range[] intervals, int index, Range to) {
        narrow(intervals, index, to.min(), to.max());
    }

    /** Applies the definitions of V and D, and returns the largest share that any interval has lost since the last call. */
    double settle() {
        Space space = comparison.space();
        double fading = 1 - comparison.problem().discount();
        for (int x : space.actingStates().toArray()) {
            Range value = states[VALUE][end].times(fading);
            Range gain = states[GAIN][end].times(fading);
            for (int p = space.from(x); p < space.to(x); p++) {
                value = value.plus(pairs[VALUE][p].times(comparison.baseline().of(p)));
                gain = gain.plus(pairs[GAIN][p].times(comparison.candidate().of(p)))
                        .plus(pairs[VALUE][p].times(comparison.change(p)));
            }
            narrow(states[VALUE], x, value);
            narrow(states[GAIN], x, gain);
        }
        // Where the policies agree they act alike until they reach a changed state, so D is a discounted mean of D
        // there, or 0.
        Range reached = new Range(0, 0);
        for (int x : changed) {
            Range own = states[GAIN][x].plus(states[GAIN][end].times(-1));
            reached = reached.including(own.min()).including(own.max());
        }
        narrow(any, GAIN, reached);
        for (int layer = VALUE; layer <= GAIN; layer++) {
            for (int x = 0; x < space.size(); x++) {
                narrow(states[layer], x, any[layer].plus(states[layer][end]));
            }
            for (int p = 0; p <= comparison.start(); p++) {
                narrow(pairs[layer], p, outcomes(layer, p));
            }
        }
        double shrunk = mostShrunk;
        mostShrunk = 0;
        return shrunk;
    }
}
