package dev.surety.internal.ingest.sketch;

/** Evidence against chance, in nats: chance gives this much or more with a probability of at most e^-nats. */
public final class Significance {

    /** One in 100,000 for a column, so that even a wide sound log is seldom stopped. */
    public static final double ENOUGH = Math.log(1e5);

    private Significance() {}

    /**
     * Returns the evidence in nats, by Chernoff's bound, of so many hits in independent trials, of which the given
     * number should have hit.
     */
    public static double ofHits(double hits, double trials, double expected) {
        if (hits <= expected) {
            return 0;
        }
        double misses = trials - hits;
        return hits * Math.log(hits / expected) + (misses == 0 ? 0 : misses * Math.log(misses / (trials - expected)));
    }
}
