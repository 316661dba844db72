package dev.surety.internal.question;

import dev.surety.engine.mdp.Log;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.table.ValueColumn;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One arm as a spreadsheet shows it: how many rows it has, and their plain mean. No weight and no feature enters these, so
 * they can differ from a certificate's estimates. They decide nothing.
 *
 * @param count of single decisions, or in a rollout of episodes. Those whose outcome is unknown are left out
 * @param mean in the outcome's own sign. For a ratio it is the sum of the outcome over the sum of the denominator
 */
public record Observed(long count, double mean) {

    /** Either arm is null where the log has no rows that are that policy's alone. */
    public record Both(
            @Nullable Observed candidate, @Nullable Observed baseline) {
        public static final Both NONE = new Both(null, null);
    }

    /** Returns both policies' arms on a goal's outcome, over all the rows that the question reads. */
    public static Both of(Study study, PolicyDefinition candidate, Goal.Outcome outcome) {
        EvaluatedLog rows = study.log();
        ValueColumn arm = rows.rows().extras().arm();
        Log log = rows.log();
        if (arm != null) {
            return new Both(
                    of(rows, outcome, row -> arm.number(row) == 1, log.starts()::get),
                    of(rows, outcome, row -> arm.number(row) == 0, log.starts()::get));
        } else if (!log.isOneStep() && !study.question().dynamics().eachDecision()) {
            return Both.NONE;
        }
        Function<PolicyDefinition, Optional<Observed>> ofAction = policy -> policy.soleAction()
                .map(log.space().actions()::numberOf)
                .map(action -> of(rows, outcome, row -> log.space().action()[log.pair()[row]] == action, row -> true));
        return new Both(
                ofAction.apply(candidate).orElse(null),
                ofAction.apply(study.policies().baseline()).orElse(null));
    }

    /**
     * Computes an outcome's plain figures in one arm.
     *
     * @param begins whether a row is the first of what is counted
     */
    private static @Nullable Observed of(
            EvaluatedLog rows, Goal.Outcome outcome, IntPredicate inArm, IntPredicate begins) {
        Log log = rows.log();
        double[] values = rows.plainValuesOf(outcome.metric());
        double[] per =
                outcome.per() == null ? null : rows.plainValuesOf(outcome.per().metric());
        BitSet segment = rows.rowsOf(outcome);
        long count = 0;
        double sum = 0;
        double denominator = 0;
        for (int row = segment.nextSetBit(0); row >= 0; row = segment.nextSetBit(row + 1)) {
            if (inArm.test(row) && !Double.isNaN(values[row])) {
                long weight = log.weight(row);
                count += begins.test(row) ? weight : 0;
                sum += (double) weight * values[row];
                denominator += per == null ? 0 : (double) weight * per[row];
            }
        }
        double mean = sum / (per == null ? (double) count : denominator);
        return Double.isFinite(mean) ? new Observed(count, mean) : null;
    }
}
