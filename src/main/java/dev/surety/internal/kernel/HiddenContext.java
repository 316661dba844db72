package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Logger;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads from a log's propensities whether the logger knew more than the state. The Markov checks pool all rows of a
 * state and action, so whatever else the logger knew can pose as the action's effect. This is structure and no
 * statistical test: it needs no sample size, and a logger that reads only the state never shows it.
 *
 * <p>The rule is under "Which check" in docs/methods.md.
 */
public final class HiddenContext {
    /** Propensities that differ by less than this share are one number, stored at two precisions. */
    private static final double SAME = 1e-6;

    /** Each propensity may have been rounded to two places. */
    private static final double ROUNDING = 0.005;

    private HiddenContext() {}

    /**
     * Returns a finding if one state and action has two propensities, or a state's propensities add up to more than 1
     * beyond rounding. For a logger that learned, only rows of the same time are compared, if the log has times. The
     * result is empty for a model, for a log without propensities, and where the logging policy is given.
     */
    public static Optional<PremiseFinding> of(Hypothesis hypothesis) {
        Log log = hypothesis.problem().log();
        if (log == null || log.propensity() == null || hypothesis.question().logger() instanceof Logger.Known) {
            return Optional.empty();
        }
        // A logger that learned may change over time, and in no other way.
        double[] time = hypothesis.question().logger().adapted() ? log.time() : null;
        int[] rows = IntStream.range(0, log.rows()).toArray();
        if (time != null) {
            IntArrays.mergeSort(rows, (a, b) -> Double.compare(time[a], time[b]));
        }
        return firstConflict(log, rows, time)
                .map(text -> new PremiseFinding(
                        FindingCode.HIDDEN_CONTEXT,
                        text + (time == null ? "" : " at one time") + ", so the logger knew more than the state.",
                        Message.of(
                                        "Add what the logger knew to the state. Or use a check that reweights the log, which needs whole episodes and a candidate that never saw the log (%s).",
                                        Field.CANDIDATE_SAW_DATA.is(false))
                                .toString()));
    }

    /** Looks among the rows of each time, or among all if there are no times, for propensities that no one table has. */
    private static Optional<String> firstConflict(Log log, int[] rows, double @Nullable [] time) {
        double[] propensity = requireNonNull(log.propensity());
        int[] state = log.space().stateOfPairs();
        double[] ofPair = new double[state.length];
        double[] ofState = new double[log.space().size()];
        String overfull = null;
        for (int i = 0, from = 0; i < rows.length; i++) {
            for (; time != null && time[rows[from]] != time[rows[i]]; from++) {
                ofPair[log.pair()[rows[from]]] = 0;
                ofState[state[log.pair()[rows[from]]]] = 0;
            }
            int pair = log.pair()[rows[i]];
            double own = propensity[rows[i]];
            if (ofPair[pair] == 0) {
                ofPair[pair] = own;
                ofState[state[pair]] += own - ROUNDING;
            } else if (Math.abs(own - ofPair[pair]) > SAME * own) {
                return Optional.of("The log gives %s both the propensity %s and %s"
                        .formatted(
                                log.space().describe(pair),
                                Figures.full(Math.min(own, ofPair[pair])),
                                Figures.full(Math.max(own, ofPair[pair]))));
            }
            if (overfull == null && ofState[state[pair]] > 1) {
                overfull = "The propensities of the actions in state \"%s\" add up to more than 1"
                        .formatted(log.space().states().get(state[pair]));
            }
        }
        return Optional.ofNullable(overfull);
    }
}
