package dev.surety.internal.search;

import dev.surety.engine.mdp.Figures;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Says what to do after a REJECT for which no size can be forecast. Its sizes rest on a gain that may not be real, so they stay in the text. */
final class NextStep {
    static final String TRIAL = " A trial can take new rows as they come, and spends its risk only once.";

    /** A check takes about 2.5 standard errors off the estimate, and nine logs in ten need 1.28 more. */
    private static final double ERRORS_NEEDED = 3.8;

    /** The data leaves open a gain this many standard errors above the estimate. */
    private static final double OPEN = 2;

    /** A log that has failed needs at least to be doubled, whatever its noise. */
    private static final double LEAST_FACTOR = 2;

    /** Fits a long. */
    private static final double MOST_TRANSITIONS = 1e18;

    private NextStep() {}

    /**
     * Returns a sentence or two, with a space in front.
     *
     * @param error the estimate's standard error
     * @param logged the log's transitions
     */
    static String after(double gain, double margin, double error, double logged) {
        if (gain > margin) {
            return " If the gain is real, proving it would take at least %s decisions in all."
                            .formatted(sizeFor(gain - margin, error, logged))
                    + TRIAL;
        }
        double hope = gain + OPEN * error;
        return hope > margin
                ? " Even if the true gain were as large as %s, proving it would take about %s decisions in all."
                                .formatted(Figures.brief(hope), sizeFor(hope - margin, error, logged))
                        + TRIAL
                : " More data is unlikely to change that, so try another candidate.";
    }

    private static String sizeFor(double excess, double error, double logged) {
        double factor = Math.max(LEAST_FACTOR, Math.pow(ERRORS_NEEDED * error / excess, 2));
        return Figures.count(new BigDecimal(Math.min(MOST_TRANSITIONS, factor * logged))
                .round(new MathContext(2, RoundingMode.UP))
                .longValue());
    }
}
