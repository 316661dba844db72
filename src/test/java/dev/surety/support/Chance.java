package dev.surety.support;

import org.apache.commons.statistics.distribution.BinomialDistribution;

/** Thresholds for statistical tests, from the binomial tail. */
public final class Chance {

    private Chance() {}

    /** More misses than this happen in under 1 run of 10,000, if each trial misses with at most the risk. */
    public static int mostMisses(int trials, double risk) {
        return BinomialDistribution.of(trials, risk).inverseSurvivalProbability(1e-4);
    }
}
