package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.order.Question;
import dev.surety.internal.question.Hypothesis;
import dev.surety.table.Value;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A hypothesis's log as the scans read it. Counts of single decisions are those decisions, whichever check is asked
 * for, unless PAIRED tests them as counts. A declared logger gives the propensities.
 *
 * @param columns what was known before each row's action, by name: the features and the time
 * @param whole false for counts of episodes' steps. Their rows show what the logger did, and nothing of episodes
 */
record ScannedRows(Problem problem, Map<String, IntFunction<Value>> columns, boolean whole) {
    /** More would show only faults that are too small to mislead. */
    private static final int MOST_ROWS = 1_000_000;

    static ScannedRows of(Hypothesis hypothesis, Question order) {
        Problem problem = hypothesis.problem();
        Log log = problem.log();
        if (log == null) {
            return new ScannedRows(problem, Map.of(), false);
        }
        if (order.states(Question.Statement.STAYS_COUNTED)) {
            return new ScannedRows(order.problem(), hypothesis.structure().countedColumns(log), true);
        }
        if (order.log().isOrdered() && hypothesis.question().options().check() != Check.WORST_CASE) {
            return new ScannedRows(order.problem(), hypothesis.structure().columns(log, CountedRows::writtenOut), true);
        }
        Log rows = log.isOrdered() ? log : inProportion(log);
        Policy logger = hypothesis.logging().policy();
        return new ScannedRows(
                problem.with(
                        logger == null ? rows : rows.loggedBy(logger.restrictedTo(problem.space())),
                        problem.candidate()),
                hypothesis.structure().columns(log, ScannedRows::inProportion),
                log.isOrdered() || (log.isOneStep() && log.episodes() == log.transitions()));
    }

    /** Writes counts out, scaled down evenly where they stand for too many rows. */
    private static Log inProportion(Log counts) {
        double share = Math.min(1, (double) MOST_ROWS / counts.transitions());
        long[] before = new long[counts.rows() + 1];
        Arrays.setAll(before, row -> row == 0 ? 0 : before[row - 1] + counts.weight(row - 1));
        return counts.writtenOut(
                row -> (long) (share * (double) before[row + 1]) - (long) (share * (double) before[row]));
    }

    /** Returns whether there are rows in an order, which every scan here needs. */
    boolean hasRows() {
        return problem.log() != null
                && problem.log().isOrdered()
                && problem.log().rows() > 0;
    }

    Log log() {
        return requireNonNull(problem.log());
    }

    /** Returns up to about a million rows from all over the log. They are hashed, so that no pattern in the log picks them. */
    int[] sample() {
        int stride = (log().rows() - 1) / MOST_ROWS + 1;
        return IntStream.range(0, log().rows())
                .filter(row -> Math.floorMod(HashCommon.murmurHash3(row), stride) == 0)
                .toArray();
    }

    /** Returns each row's propensity: as stated, or else as its action's share of its state's rows. */
    IntToDoubleFunction propensities(boolean byBaseline) {
        double[] stated = log().propensity();
        return stated != null
                ? row -> stated[row]
                : byBaseline ? row -> problem.baseline().of(log().pair()[row]) : frequencies();
    }

    IntToDoubleFunction frequencies() {
        Policy shares = log().frequencies();
        return row -> shares.of(log().pair()[row]);
    }
}
