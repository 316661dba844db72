package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A transition pays its pair's reward, which lies between {@code low} and {@code high}, plus its own entry's.
 *
 * @param perEntry r(x,a,x') for each entry of the rows; an unlisted successor then pays anything in the range
 */
public record Rewards(double[] low, double[] high, double @Nullable [] perEntry, Range range) {

    public static Rewards known(double[] perPair) {
        return new Rewards(perPair, perPair, null, Range.of(perPair));
    }

    /** Returns the pair's reward as a bound on this side must take it. */
    public double of(int pair, Side side) {
        return side == Side.LOWER ? low[pair] : high[pair];
    }

    public Rewards times(double factor) {
        UnaryOperator<double[]> scale =
                values -> Arrays.stream(values).map(value -> factor * value).toArray();
        return new Rewards(
                scale.apply(low),
                scale.apply(high),
                perEntry == null ? null : scale.apply(perEntry),
                new Range(factor * range.min(), factor * range.max()));
    }

    /** Returns the mean reward of each pair under the given rows, at the low end of its interval. */
    public double[] means(Transitions rows) {
        double[] means = low.clone();
        if (perEntry != null) {
            for (int pair = 0; pair < means.length; pair++) {
                for (int i = rows.from(pair); i < rows.to(pair); i++) {
                    means[pair] += rows.probability()[i] * perEntry[i];
                }
            }
        }
        return means;
    }
}
