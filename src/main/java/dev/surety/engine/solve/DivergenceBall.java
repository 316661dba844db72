package dev.surety.engine.solve;

/**
 * The worst case over {@code KL(p ‖ P) ≤ c}, through its dual. With {@code y = z - least}, every gap {@code s > 0} gives
 * the lower bound {@code least + s·expm1(Σ p·log1p(y/s) - c)}. The best gap is where the divergence
 * {@code J(s) = Σ p·log1p(y/s) + ln Σ p/(1 + y/s)} equals c. J falls like a power of s, so Newton's method runs on ln J
 * against ln s.
 */
final class DivergenceBall implements Ball {

    /** A gap this much smaller than the spread of the values is as good as none. */
    private static final double NO_GAP = 1e-14;

    // Every gap gives a sound bound, and near the best one the bound is flat, so the search can stop early.
    private static final int MOST_STEPS = 100;
    private static final double LEAST_MOVE = 1e-6;
    private static final double LEAST_BRACKET = 1e-7;

    private double least;
    private double gap;
    private double scale;

    @Override
    public double minimise(double[] z, double[] p, int from, int size, double least, double radius) {
        this.least = least;
        double span = 0;
        double mean = 0;
        double square = 0;
        for (int i = 0; i < size; i++) {
            double y = z[i] - least;
            span = Math.max(span, y);
            mean += p[from + i] * y;
            square += p[from + i] * y * y;
        }
        if (!(NO_GAP * span > Double.MIN_NORMAL)) {
            gap = 1;
            scale = 1;
            return least;
        }
        double smallest = NO_GAP * span;
        double low = 0;
        // By Hoeffding's lemma J is at most span²/(8·s²), so the best gap is no larger than this.
        double high = Math.max(smallest, span / Math.sqrt(8 * radius));
        // For a small radius, J is near the variance over 2·(s + mean)².
        double next = Math.sqrt(Math.max(0, square - mean * mean) / (2 * radius)) - mean;
        next = Math.min(high, next > 0 ? Math.max(smallest, next) : smallest);
        double logMean = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
            gap = next;
            logMean = 0;
            double kept = 0;
            double lost = 0;
            double product = 0;
            double lostSquare = 0;
            for (int i = 0; i < size; i++) {
                double ratio = (z[i] - least) / gap;
                double share = 1 / (1 + ratio);
                double weight = p[from + i];
                // This is log1p, at a third of the price: the JVM has a fast logarithm, but not a fast log1p.
                logMean += weight * (Math.log(1 + ratio) - (1 + ratio - 1 - ratio) * share);
                kept += weight * share;
                lost += weight * ratio * share;
                product += weight * share * share;
                lostSquare += weight * ratio * share * ratio * share;
            }
            // Of two equal forms, take the one that does not cancel.
            double divergence = logMean + (lost < 0.5 ? Math.log1p(-lost) : Math.log(kept));
            double variance = lost < 0.5 ? lostSquare - lost * lost : product - kept * kept;
            if (divergence > radius) {
                low = gap;
            } else {
                high = gap;
            }
            double move = Math.log(divergence / radius) * divergence * kept / variance;
            if (high == smallest
                    || (Math.abs(move) < LEAST_MOVE && variance > 0 && divergence > radius / 2)
                    || high - low < LEAST_BRACKET * high) {
                break;
            }
            next = Math.max(smallest, gap * Math.exp(move));
            if (!(next > low && next < high)) {
                next = low == 0 ? smallest : Math.sqrt(low) * Math.sqrt(high);
            }
        }
        scale = Math.exp(logMean - radius);
        return least + gap * Math.expm1(logMean - radius);
    }

    @Override
    public double distribute(double[] z, double[] p, int from, int size, double[] out) {
        double total = 0;
        for (int i = 0; i < size; i++) {
            out[i] = p[from + i] * scale / (1 + (z[i] - least) / gap);
            total += out[i];
        }
        for (int i = 0; i < size && total > 1; i++) {
            out[i] /= total;
        }
        return Math.max(0, 1 - total);
    }
}
