package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.counts.Moments;
import dev.surety.internal.kernel.Periods;
import dev.surety.internal.kernel.TrialBatch;
import dev.surety.internal.kernel.TrialState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for outcomes that have not arrived in a running trial, as {@link PendingScan} does in one log. An old export that
 * is sent in parts shows them in its last batches, and fresh exports show them in the last days of each batch.
 *
 * <p>A gain can also grow through a week, or as users learn, and a finding would end a trial for good. So the ACCEPT only
 * waits, until the earlier rows prove the gain.
 */
final class PendingWatch {
    /** Waiting costs less than a finding, so weaker evidence is enough. */
    private static final double FALSE_ALARM = 0.005;

    /** Within a shorter batch, late outcomes cannot be told from the time of day. */
    private static final double SHORTEST_BATCH = Duration.ofDays(2).toSeconds();

    /** Limits what a trial stores. Neighbouring blocks are merged beyond it. */
    private static final int MOST_BLOCKS = 128;

    private final TrialBatch batch;

    /** These sums hold each goal's gain along the whole trial, and by the place within a batch. */
    private final Map<String, double[]> sums;

    /** Adds a batch to a copy of the trial's sums. */
    PendingWatch(TrialBatch batch, TrialState before, Progress progress) {
        this.batch = batch;
        this.sums = new TreeMap<>(before.history().gains());
        // Without times, the order of the batches need not be that of their rows' ages.
        boolean dated = before.running() && batch.log().time() != null;
        for (int place = 0; dated && place < batch.tests().size(); place++) {
            int own = place;
            batch.tests()
                    .get(place)
                    .ifPresent(test -> add(
                            own,
                            new FindingSearch(test.hypothesis(), test.order(), 1, progress)
                                    .gainByTime(
                                            test.check(),
                                            requireNonNull(
                                                    test.hypothesis().problem().candidate()))));
        }
    }

    Map<String, double[]> sums() {
        return sums;
    }

    /**
     * Returns the first evidence of pending outcomes for any goal, along the trial or within its batches.
     *
     * @param margin what the bound of the goal at each place must exceed
     */
    Optional<PremiseFinding> evidence(IntToDoubleFunction margin) {
        return IntStream.range(0, batch.tests().size())
                .boxed()
                .flatMap(place -> Stream.of(evenly(stored("along " + place)), stored("within " + place))
                        .filter(blocks -> !blocks.isEmpty())
                        .flatMap(
                                blocks -> PendingScan.of(
                                        blocks,
                                        margin.applyAsDouble(place),
                                        batch.question().risk(),
                                        FALSE_ALARM)
                                        .stream()))
                .findFirst();
    }

    private void add(int place, List<Moments> blocks) {
        DoubleSummaryStatistics times = Periods.starts(batch.log()).summaryStatistics();
        boolean spansDays = times.getMax() - times.getMin() >= SHORTEST_BATCH;
        List<Moments> along = new ArrayList<>(stored("along " + place));
        along.addAll(spansDays ? blocks : List.of(Moments.sum(blocks)));
        store(
                "along " + place,
                along.size() <= MOST_BLOCKS
                        ? along
                        : IntStream.range(0, (along.size() + 1) / 2)
                                .mapToObj(i -> Moments.sum(along.subList(2 * i, Math.min(along.size(), 2 * i + 2))))
                                .toList());
        if (spansDays) {
            List<Moments> within = stored("within " + place);
            store(
                    "within " + place,
                    within.isEmpty()
                            ? blocks
                            : IntStream.range(0, blocks.size())
                                    .mapToObj(i -> within.get(i).plus(blocks.get(i)))
                                    .toList());
        }
    }

    /** Gathers blocks of any size into the scan's, each of which then has about as many episodes. */
    private static List<Moments> evenly(List<Moments> along) {
        List<Moments> blocks = new ArrayList<>(Collections.nCopies(PendingScan.BLOCKS, Moments.NONE));
        double all = Moments.sum(along).count();
        double before = 0;
        for (Moments each : along) {
            int block = (int) Math.min(
                    PendingScan.BLOCKS - 1, PendingScan.BLOCKS * (before + each.count() / 2) / Math.max(1, all));
            blocks.set(block, blocks.get(block).plus(each));
            before += each.count();
        }
        return blocks;
    }

    private List<Moments> stored(String key) {
        double[] flat = sums.getOrDefault(key, new double[0]);
        return IntStream.range(0, flat.length / 3)
                .mapToObj(i -> new Moments(flat[3 * i], flat[3 * i + 1], flat[3 * i + 2]))
                .toList();
    }

    private void store(String key, List<Moments> blocks) {
        // JSON has no infinity, which a propensity near 0 could give.
        sums.put(
                key,
                blocks.stream()
                        .flatMapToDouble(each -> DoubleStream.of(each.count(), each.sum(), each.squares()))
                        .map(value -> Double.isFinite(value) ? value : Double.MAX_VALUE)
                        .toArray());
    }
}
