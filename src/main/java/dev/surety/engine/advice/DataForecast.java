package dev.surety.engine.advice;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.uncertainty.Tally;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * How much more data would probably prove a gain.
 *
 * @param factor how many times the present data; absent if none would do, and for a model
 */
public record DataForecast(
        String summary, @Nullable Double factor, @Nullable Long transitions) {

    /** Nobody can collect more than this many times their log. */
    private static final double LARGEST_FACTOR = 1 << 16;

    /** The search stops within this ratio, since the forecast itself is no closer. */
    private static final double PRECISION = 1.5;

    /** Fits a long. */
    private static final double MOST_TRANSITIONS = 1e18;

    private static final MathContext TWO_DIGITS = new MathContext(2);

    /**
     * Forecasts how much more data would prove the gain.
     *
     * @param tally absent for a model
     * @param wouldPass whether so many times the data would do
     */
    public static DataForecast of(double gain, double margin, @Nullable Tally tally, DoublePredicate wouldPass) {
        return ofLog(gain, margin, tally == null ? null : tally.total(), wouldPass);
    }

    /**
     * Forecasts how much more data would prove the gain, given the log's size.
     *
     * @param logged the log's transitions; absent for a model
     */
    public static DataForecast ofLog(double gain, double margin, @Nullable Double logged, DoublePredicate wouldPass) {
        if (!(gain > margin)) {
            return saying("No gain is in sight: nothing tried is estimated to "
                    + (margin > 0
                            ? "beat the baseline by the margin."
                            : margin < 0 ? "stay within the margin." : "beat the baseline."));
        }
        String opening = "A gain of about " + Figures.brief(gain) + " is in sight";
        if (logged == null) {
            return saying(
                    opening
                            + ", and the model's error hides it. Smaller errors for the states and actions that are listed would help most.");
        }
        if (!wouldPass.test(LARGEST_FACTOR)) {
            return saying(
                    opening
                            + ", but no forecast can be made from this log, because it lacks some actions, or its episodes are cut off too soon.");
        }
        double low = 1;
        double high = LARGEST_FACTOR;
        while (high > PRECISION * low) {
            double middle = Math.sqrt(low * high);
            if (wouldPass.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        double factor = new BigDecimal(high).round(TWO_DIGITS).doubleValue();
        long needed = new BigDecimal(Math.min(MOST_TRANSITIONS, factor * logged))
                .round(TWO_DIGITS)
                .longValue();
        return new DataForecast(
                "%s. About %s times the data, or %s decisions, would probably prove it."
                        .formatted(opening, Figures.brief(factor), Figures.count(needed)),
                factor,
                needed);
    }

    public static DataForecast withinNoise(double gain, double margin, double error) {
        return saying("No gain is in sight yet: the estimate of %s is too close to %s to tell from noise of about %s."
                .formatted(Figures.brief(gain), margin == 0 ? "0" : "the margin", Figures.brief(error)));
    }

    /**
     * Returns the forecast that more data cannot help, because a pair is never tried.
     *
     * @param pair as in: action "call" in state "new"
     */
    public static DataForecast neverTried(String pair) {
        return saying("More of this log cannot help: it never tries " + pair
                + ", on which the policies differ. Log that action.");
    }

    public static DataForecast saying(String summary) {
        return new DataForecast(summary, null, null);
    }
}
