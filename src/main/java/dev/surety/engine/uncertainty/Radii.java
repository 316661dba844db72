package dev.surety.engine.uncertainty;

import dev.surety.engine.mdp.Transitions;
import org.apache.commons.numbers.gamma.LogGamma;

/** The radius of a row's ball, for n draws from K outcomes and the row's own risk. */
public final class Radii {

    private static final double LN_2 = Math.log(2);

    /** The allowance for rounding is some dozens of ulps, as a share of the largest term. */
    private static final double RELATIVE_ROUNDING = 1e-14;

    private Radii() {}

    /** Returns the L1 radius {@code sqrt(2/n · ln((2^K - 2)/risk))} of Weissman et al., for an n fixed beforehand. */
    public static double weissman(double n, int outcomes, double risk) {
        double subsets = outcomes * LN_2 + Math.log1p(-Math.pow(2, 1 - outcomes));
        return Math.min(2, Math.sqrt(2 / n * Math.max(0, subsets - Math.log(risk))));
    }

    /**
     * Returns the L1 radius around the frequencies of the known successors, when those of some visits are unknown. It
     * holds at every n, whatever made logging stop: hiding u of n draws moves their frequencies by at most 2u/n.
     */
    static double censored(double n, double unknown, int outcomes, double risk) {
        double evidence = outcomes * LN_2 + Math.log(n) + Math.log1p(n) - Math.log(risk);
        return Math.min(2, Math.sqrt(2 / n * evidence) + 2 * unknown / n);
    }

    /**
     * Returns the KL radius {@code (ℓ - m + ln(1/risk))/n}, ℓ being the largest log likelihood and m the log marginal
     * likelihood under a Dirichlet(1/K) prior. By Ville's inequality it holds at every n at once.
     */
    static double likelihood(Transitions rows, int row, double n, int outcomes, double risk) {
        double prior = 1.0 / outcomes;
        double excess = LogGamma.value(1 + n);
        // The terms are of size n·ln n and nearly cancel, so their rounding error is added to the radius.
        double rounding = RELATIVE_ROUNDING * excess;
        for (int i = rows.from(row); i < rows.to(row); i++) {
            double count = Math.rint(rows.probability()[i] * n);
            excess += count * Math.log(count / n) - LogGamma.value(prior + count) + LogGamma.value(prior);
        }
        return (excess + rounding - Math.log(risk)) / n;
    }
}
