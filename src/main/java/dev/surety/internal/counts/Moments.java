package dev.surety.internal.counts;

import java.util.List;

/** The number of some values, their sum, and the sum of their squares. */
public record Moments(double count, double sum, double squares) {
    public static final Moments NONE = new Moments(0, 0, 0);

    /** The most of its wealth that a stake should risk on one value, since {@link #logWealth} is tight only for small ones. */
    public static final double BOLDEST = 0.5;

    /** Returns those of so many copies of one value. */
    public static Moments of(double value, double copies) {
        return new Moments(copies, copies * value, copies * value * value);
    }

    public static Moments sum(List<Moments> parts) {
        return parts.stream().reduce(NONE, Moments::plus);
    }

    public Moments plus(Moments other) {
        return new Moments(count + other.count, sum + other.sum, squares + other.squares);
    }

    public double mean() {
        return sum / count;
    }

    public double variance() {
        return Math.max(0, squares / count - mean() * mean());
    }

    /**
     * Returns a lower bound on {@code Σ ln(1 + λ(Y - m))}, which is what a stake λ against the mean m wins on these values.
     * For x ≥ -u > -1, {@code ln(1 + x) ≥ x - x²/(2(1 - u))}, so the moments are enough (Fan, Grama and Liu 2015).
     *
     * @param floor no value could have been further below 0. {@code λ·(floor + m)} must be below 1
     * @param terms how many products each sum was added up from. Their rounding counts against the stake
     */
    public double logWealth(double stake, double mean, double floor, double terms) {
        double rounding = Math.ulp(1.0) * (terms + 8);
        // By Cauchy and Schwarz, the first term is at least the sum of the values' sizes.
        double excess = sum - count * mean - rounding * (Math.sqrt(count * squares) + count * Math.abs(mean));
        double spread = squares - 2 * mean * sum + count * mean * mean + 2 * rounding * (squares + count * mean * mean);
        return stake * excess - stake * stake * spread / (2 * (1 - stake * Math.max(0, floor + mean)));
    }
}
