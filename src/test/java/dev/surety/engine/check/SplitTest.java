package dev.surety.engine.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The order and the cut of evidence that has no plan. */
@SuppressWarnings("deprecation")
class SplitTest {

    private static final Policy BASELINE = Tables.policy("s,a");
    private static final Declarations DECLARED = new Declarations(0.5, new Range(0, 1), null, null);

    @Test
    void withoutTimeWholeEpisodesAreShuffledByTheDigestAndCutAtAnEpisodeStart() {
        Log log = episodes(100).log();

        Split split = Split.of(log, "a", 0.3, true);

        int[] order = rows(split.whole());
        assertThat(order)
                .isNotEqualTo(rows(Sample.of(log)))
                .isEqualTo(rows(Split.of(log, "a", 0.3, true).whole()))
                .isNotEqualTo(rows(Split.of(log, "b", 0.3, true).whole()));
        assertThat(IntStream.range(1, order.length))
                .allMatch(i -> log.starts().get(order[i]) || order[i] == order[i - 1] + 1);
        assertThat(split.training().episodeStarts()).hasSize(30);
        assertThat(log.starts().get(split.test().row(0))).isTrue();
    }

    @Test
    void timeOrderHoldsAndItsTiesDoNotFollowTheFile() {
        Log log = episodes(100).log();
        Log timed = withTime(log, row -> -(log.starts().previousSetBit(row) / 50));

        int[] order = rows(Split.of(timed, "a", 0.3, true).whole());

        assertThat(Arrays.stream(order).mapToDouble(row -> timed.time()[row]).toArray())
                .isSorted();
        assertThat(IntStream.range(1, order.length))
                .allMatch(i -> log.starts().get(order[i]) || order[i] == order[i - 1] + 1)
                .anyMatch(i -> timed.time()[order[i]] == timed.time()[order[i - 1]] && order[i] < order[i - 1]);
    }

    @Test
    void aLoggerThatLearnedNeedsAStrictOrder() {
        Log log = episodes(20).log();
        Logging adapted = new Logging(false, true);
        Function<Log, Problem> problem = each -> Problem.of(each, BASELINE, null, DECLARED);

        assertThat(Split.obstacle(problem.apply(log), adapted)).isPresent();
        assertThat(Split.obstacle(problem.apply(withTime(log, row -> row / 4)), adapted))
                .isPresent();
        assertThat(Split.obstacle(problem.apply(withTime(log, log.starts()::previousSetBit)), adapted))
                .isEmpty();
        Log overlapping = withTime(
                log,
                row -> log.starts().previousSetBit(row)
                        + 1000 * (row - log.starts().previousSetBit(row)));
        assertThat(Check.IMPORTANCE_SAMPLING.heldOut().obstacle(problem.apply(overlapping), adapted))
                .isPresent();
    }

    @Test
    void oneLongEpisodeIsCutInStepOrderAndTheCutIsNoStart() {
        Journal journal = new Journal().episode();
        IntStream.range(0, 1000).forEach(i -> journal.step("s", "a", 0, "s", 1));

        Split split = Split.of(journal.log(), "a", 0.3, true);

        assertThat(split.byEpisodes()).isFalse();
        assertThat(rows(split.whole())).isSorted();
        assertThat(split.training().size()).isEqualTo(256);
        assertThat(split.test().episodeStarts()).isEmpty();
    }

    private static Journal episodes(int count) {
        Journal journal = new Journal();
        for (int episode = 0; episode < count; episode++) {
            journal.episode();
            IntStream.rangeClosed(0, episode % 5).forEach(step -> journal.step("s", "a", 0, "s", 1));
        }
        return journal;
    }

    private static Log withTime(Log log, IntUnaryOperator time) {
        return new Log(
                log.space(),
                log.pair(),
                log.next(),
                log.reward(),
                log.starts(),
                IntStream.range(0, log.rows()).map(time).asDoubleStream().toArray(),
                log.propensity(),
                null);
    }

    private static int[] rows(Sample sample) {
        return IntStream.range(0, sample.size()).map(sample::row).toArray();
    }
}
