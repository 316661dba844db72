package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.TimeBlocks;
import dev.surety.internal.counts.Moments;
import dev.surety.internal.message.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Looks for outcomes that had not arrived when the log was exported. A policy that brings sales forward, or whose refunds
 * come late, then seems to gain most in the last days. So the finding is a gain that grows over the log's time, and that
 * the earlier half alone does not prove.
 */
final class PendingScan {
    /** The last half, quarter and eighth of the episodes are each held against those before them. */
    private static final int CUTS = 3;

    static final int BLOCKS = 1 << CUTS;

    private static final int FEWEST_EPISODES = 30;

    /** The export has cut a block's episodes short if this share more of them is cut off than at first. */
    private static final double MORE_CUT_OFF = 0.1;

    /** What a finite-sample check costs beyond a z-test, in standard errors. */
    private static final double EXTRA = 0.15;

    private PendingScan() {}

    /**
     * Returns the episodes' estimates of the gain, summed in {@link #BLOCKS} blocks of time. A log without times has them all in
     * the last one.
     *
     * @param change the candidate's probability of a row's action less the baseline's, over the logger's
     * @param byClock whether the blocks are equally long. Otherwise they have equally many episodes
     */
    static List<Moments> blocks(Problem problem, IntToDoubleFunction change, boolean byClock) {
        Log log = requireNonNull(problem.log());
        double[] time = log.time();
        IntToDoubleFunction when = start -> time == null ? 0 : time[start];
        double until = problem.discount() > 0 ? cutShortFrom(log, when) : Double.POSITIVE_INFINITY;
        int[] starts = log.starts().stream()
                .filter(start -> when.applyAsDouble(start) < until)
                .toArray();
        Range span = Range.of(Arrays.stream(starts).mapToDouble(when).toArray());
        TimeBlocks period = byClock
                ? new TimeBlocks(IntStream.range(1, BLOCKS)
                        .mapToDouble(i -> span.min() + span.width() * i / BLOCKS)
                        .toArray())
                : TimeBlocks.of(Arrays.stream(starts).mapToDouble(when), BLOCKS);
        IntToDoubleFunction gain = gains(problem, change);
        List<Moments> blocks = new ArrayList<>(Collections.nCopies(BLOCKS, Moments.NONE));
        for (int start : starts) {
            int block = period.of(when.applyAsDouble(start));
            double own = gain.applyAsDouble(start);
            blocks.set(block, blocks.get(block).plus(Moments.of(own, (double) log.weight(start))));
        }
        return blocks;
    }

    /**
     * Returns the time from which the export has cut episodes short. Those are marked as such, and what they lack already
     * counts against the candidate. Their shorter returns would only make the gain seem to change.
     */
    private static double cutShortFrom(Log log, IntToDoubleFunction when) {
        TimeBlocks period = TimeBlocks.of(log.starts().stream().mapToDouble(when), 2 * BLOCKS);
        double[] episodes = new double[period.count()];
        double[] cut = new double[period.count()];
        log.starts().stream().forEach(start -> {
            episodes[period.of(when.applyAsDouble(start))]++;
            cut[period.of(when.applyAsDouble(start))] += log.next()[log.episodeEnd(start) - 1] == Log.END ? 0 : 1;
        });
        int first = IntStream.range(0, cut.length)
                .filter(block -> episodes[block] > 0)
                .findFirst()
                .orElseThrow();
        double until = Double.POSITIVE_INFINITY;
        for (int block = cut.length - 1;
                block > first && !(cut[block] / episodes[block] <= cut[first] / episodes[first] + MORE_CUT_OFF);
                block--) {
            until = period.edges()[block - 1];
        }
        return until;
    }

    /**
     * Tests whether the later blocks' gain exceeds the earlier ones', as it may where outcomes are pending.
     *
     * @param blocks {@link #BLOCKS} of them, in time order
     * @param risk with which the earlier half may be taken to prove the gain
     */
    static Optional<PremiseFinding> of(List<Moments> blocks, double margin, double risk, double falseAlarm) {
        Moments early = Moments.sum(blocks.subList(0, BLOCKS / 2));
        if (early.count() >= FEWEST_EPISODES
                && early.mean() - (quantile(risk) + EXTRA) * Math.sqrt(early.variance() / early.count()) > margin) {
            return Optional.empty();
        }
        double pooled = Moments.sum(blocks).variance();
        for (int cut = 1; cut <= CUTS; cut++) {
            Moments before = Moments.sum(blocks.subList(0, BLOCKS - (BLOCKS >> cut)));
            Moments after = Moments.sum(blocks.subList(BLOCKS - (BLOCKS >> cut), BLOCKS));
            // A part with few rare outcomes understates its own noise, so the pooled figure is a floor.
            double error = Math.sqrt(Math.max(
                    pooled / before.count() + pooled / after.count(),
                    before.variance() / before.count() + after.variance() / after.count()));
            if (Math.min(before.count(), after.count()) >= FEWEST_EPISODES
                    && after.mean() - before.mean() > quantile(falseAlarm / CUTS) * error) {
                return Optional.of(finding(before, after));
            }
        }
        return Optional.empty();
    }

    /** Returns each episode's estimate of the gain, by its first row: its steps' returns, reweighted one step at a time. */
    private static IntToDoubleFunction gains(Problem problem, IntToDoubleFunction change) {
        Log log = requireNonNull(problem.log());
        int[] state = log.space().stateOfPairs();
        double[] returns = new double[log.rows()];
        double[] visits = new double[log.space().size()];
        double[] usual = new double[visits.length];
        double overall = 0;
        double all = (double) log.transitions();
        for (int row = log.rows() - 1; row >= 0; row--) {
            returns[row] = log.reward()[row]
                    + (row + 1 == log.rows() || log.starts().get(row + 1) ? 0 : problem.discount() * returns[row + 1]);
            double count = (double) log.weight(row);
            visits[state[log.pair()[row]]] += count;
            usual[state[log.pair()[row]]] += count * returns[row];
            overall += count * returns[row] / all;
        }
        for (int x = 0; x < usual.length; x++) {
            usual[x] = visits[x] < FEWEST_EPISODES ? overall : usual[x] / visits[x];
        }
        return start -> {
            double total = 0;
            for (int row = log.episodeEnd(start) - 1; row >= start; row--) {
                total = change.applyAsDouble(row) * (returns[row] - usual[state[log.pair()[row]]])
                        + problem.discount() * total;
            }
            return total;
        };
    }

    private static PremiseFinding finding(Moments before, Moments after) {
        return new PremiseFinding(
                FindingCode.OUTCOMES_PENDING,
                "The gain grows from about %s to about %s in the last episodes, and the earlier half of the log does not prove it. So outcomes such as late sales or refunds seem not to have arrived yet."
                        .formatted(Figures.brief(before.mean()), Figures.brief(after.mean())),
                Message.of(
                                "Say how long an outcome can take, as with %s, so that later episodes are left out. If the gain really grows, log until the earlier half proves it.",
                                Message.parameter("outcomeWindow", "14d"))
                        .toString());
    }

    private static double quantile(double tail) {
        return NormalDistribution.of(0, 1).inverseSurvivalProbability(tail);
    }
}
