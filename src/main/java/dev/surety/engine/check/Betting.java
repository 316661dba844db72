package dev.surety.engine.check;

import dev.surety.engine.proof.Bets;

/**
 * A lower confidence bound on the mean of non-negative draws.
 *
 * @deprecated use {@link Bets}
 */
@Deprecated
public final class Betting {

    private final Bets bets = Bets.spread();

    private Betting() {}

    public static Betting spread() {
        return new Betting();
    }

    public double lowerBound(double[] draws, double risk) {
        return bets.lowerBound(draws, risk);
    }
}
