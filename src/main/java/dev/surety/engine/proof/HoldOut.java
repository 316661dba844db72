package dev.surety.engine.proof;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Sample;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Derives a test's order, split and seeds from the question alone, and keeps the test rows from the planner. */
public final class HoldOut {

    /** The share of the episodes on which a candidate is fitted, and its test planned. */
    private static final double TO_PROPOSE = 0.3;

    /** The share that plans the replay of a given candidate. */
    private static final double TO_PLAN = 0.2;

    private final Question question;
    private final String seed;
    private final double fraction;
    private final Partition partition;
    private final List<TestKind> kinds;

    /** @param allowed the tests to choose from, none of which may have an obstacle */
    public HoldOut(Question question, List<TestKind> allowed) {
        for (TestKind kind : allowed) {
            Optional<String> obstacle = kind.obstacle(question);
            UnsoundPlanException.require(obstacle.isEmpty(), obstacle.orElse(""));
        }
        Log log = question.log();
        boolean replays = allowed.stream().anyMatch(TestKind::replays);
        boolean byTime = question.isSortedByTime();
        String released = question.releasedSeed();
        EpisodeContent content = released == null
                ? EpisodeContent.of(log, byTime)
                : new EpisodeContent(log.starts().stream().toArray(), released);
        this.question = question;
        this.seed = content.seed();
        this.fraction = question.problem().candidate() == null ? TO_PROPOSE : replays ? TO_PLAN : 0;
        this.partition =
                Partition.of(RowOrder.shuffled(log, content.starts(), seed, byTime), fraction, replays, byTime);
        this.kinds = allowed.stream()
                .filter(kind -> partition.byEpisodes() || kind.replays())
                .toList();
    }

    /** Those of the allowed tests that can work with the cut. */
    public List<TestKind> kinds() {
        return kinds;
    }

    public TrainingRows training() {
        return TrainingRows.copyOf(question, partition.training(), partition.ratio(), seed);
    }

    /** For what is not a planner: estimates, and the test that has no proof. */
    public Partition partition() {
        return partition;
    }

    /** The whole log, for forecasts. No verdict may come from it. */
    public TrainingRows hindsight() {
        return TrainingRows.unshielded(question, partition.whole(), testShare(), seed);
    }

    /** Equal for two logs exactly when they are shuffled alike. It does not give the seed. */
    public String shuffleKey() {
        return new Fingerprint()
                .add("key")
                .add(seed)
                .add(question.ordering().name())
                .hex();
    }

    public double testShare() {
        return 1 - fraction;
    }

    /** Runs the plan on the test rows. Each bound fails with probability at most the risk. */
    public ProvenBounds prove(TestKind kind, TestPlan plan, Policy candidate, double risk) {
        UnsoundPlanException.require(kinds.contains(kind), "the split does not allow " + kind);
        return prove(question, kind, plan, candidate, partition.test(), seed, risk - question.orderRisk());
    }

    /** For evidence without a plan, on rows that the caller has ordered and held out. */
    public static ProvenBounds proveReleased(
            Question question, TestKind kind, TestPlan plan, Policy candidate, Sample test, double risk) {
        return prove(question, kind, plan, candidate, test, requireNonNull(question.releasedSeed()), risk);
    }

    private static ProvenBounds prove(
            Question question, TestKind kind, TestPlan plan, Policy candidate, Sample test, String seed, double risk) {
        ReplayPlan replay = plan.replay();
        Bets bets = plan.importanceSampling();
        if (kind == TestKind.REPLAY && replay != null && bets == null) {
            return new ReplayProof(question, test, seed).bounds(replay, candidate, risk);
        }
        UnsoundPlanException.require(
                kind == TestKind.IMPORTANCE_SAMPLING && bets != null && replay == null, "it is not one for " + kind);
        return ImportanceSamplingProof.bounds(question, test, requireNonNull(bets), candidate, risk);
    }

    /**
     * Gives the proof each batch of the test part with a fit that has seen only the rows before it. A batch ends before an episode's
     * start where the split does, and never between rows of equal time where the order is by time.
     */
    <F> void inBatches(TestPlan plan, RefittingPlanner<F> planner, int batches, BiConsumer<F, Sample> proof) {
        UnsoundPlanException.require(
                planner.version().equals(plan.planner()), "it needs the planner " + plan.planner());
        Sample test = partition.test();
        int[] places =
                IntStream.range(0, test.size()).filter(this::mayBeginBatch).toArray();
        int[] ends = IntStream.rangeClosed(1, batches)
                .map(batch -> (int) ((long) places.length * batch / batches))
                .map(place -> place < places.length ? places[place] : test.size())
                .filter(end -> end > 0)
                .distinct()
                .toArray();
        TrainingRows seen = training();
        for (int i = 0; i < ends.length; i++) {
            Sample batch = test.slice(i == 0 ? 0 : ends[i - 1], ends[i]);
            proof.accept(planner.refit(seen), batch);
            // The number of batches left is fixed beforehand, as the number of rows left is not.
            seen = TrainingRows.copyOf(question, batch, ends.length - i - 1, seed);
        }
    }

    private boolean mayBeginBatch(int position) {
        Sample test = partition.test();
        double[] time = question.isSortedByTime() ? test.log().time() : null;
        int row = test.row(position);
        boolean tied = time != null && position > 0 && time[row] == time[test.row(position - 1)];
        return !tied && (!partition.byEpisodes() || test.log().starts().get(row));
    }
}
