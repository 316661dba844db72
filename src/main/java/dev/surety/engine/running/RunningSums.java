package dev.surety.engine.running;

import dev.surety.engine.proof.AdjustedRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that a trial keeps of one outcome's rows. Its parts are added to in place. This is stored as JSON, so it never changes.
 *
 * @param wealth for each {@link Claim}, each bet's log wealth, and last the number of draws
 * @param totals by the constants below
 * @param restarts the wealth against harm as it stood at the latest points from which harm is also sought afresh
 * @param pairs by state and action: the rows, their rewards' sum, and the propensity while it is known to be steady
 * @param features the sums of a regression on the features, in a trial that began with one
 */
public record RunningSums(
        Map<String, double[]> wealth,
        double[] totals,
        List<Map<String, double[]>> restarts,
        Map<String, double[]> pairs,
        @Nullable Map<String, double[]> features) {
    static final int GAIN = 0;
    static final int EXCESS = 1;
    static final int BASELINE_WEIGHT = 2;
    static final int BASELINE_RETURN = 3;
    static final int RETURN = 4;
    static final int RESTARTS = 5;

    /** The key among the features' sums of what they have added to the draws of the gain, and of its squares. */
    static final String IMBALANCE = "imbalance";

    public RunningSums(
            Map<String, double[]> wealth,
            double[] totals,
            List<Map<String, double[]>> restarts,
            Map<String, double[]> pairs) {
        this(wealth, totals, restarts, pairs, null);
    }

    /** What is bounded from below. */
    enum Claim {
        GAIN,
        LOSS,
        /** The loss beyond a relative margin. */
        HARM,
        /** The baseline's return or minus that, for a relative margin. */
        BASELINE
    }

    public static RunningSums empty() {
        return new RunningSums(new TreeMap<>(), new double[RESTARTS + 1], new ArrayList<>(), new TreeMap<>());
    }

    double[] of(Claim claim) {
        return wealth.computeIfAbsent(claim.name(), name -> new double[Stakes.BETS + 1]);
    }

    public double draws() {
        return of(Claim.GAIN)[Stakes.BETS];
    }

    /** Returns the sums with room for a regression on the features. */
    public RunningSums readingFeatures() {
        return new RunningSums(wealth, totals, restarts, pairs, new TreeMap<>());
    }

    /** Returns what the features have added to the sum of the draws, if the arms' features differ by more than chance usually gives. */
    double doubtedAdjustment() {
        double[] imbalance = features == null ? null : features.get(IMBALANCE);
        return imbalance == null ? 0 : AdjustedRows.doubted(imbalance[0], imbalance[1]);
    }
}
