package dev.surety.engine.proof;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.EpisodeContent;
import dev.surety.engine.order.Partition;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.RowOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Derives a test's order, split and seeds from the question alone, and keeps the test rows from the planner.
 *
 * <p>A planner gets {@link #training}, and {@link #prove} runs its plan on the other rows. See "Order and split" in
 * docs/methods.md.
 */
public final class HoldOut {

    /** The share of the episodes on which a candidate is fitted, and its test planned. */
    private static final double TO_PROPOSE = 0.3;

    /** The share that plans the replay of a given candidate. */
    private static final double TO_PLAN = 0.2;

    /** The share that fits STEPWISE's guesses, for a given candidate. */
    private static final double TO_GUESS = 0.06;

    /** The share that starts a test that refits, for a given candidate. */
    private static final double TO_START = 0.03;

    private final Question question;
    private final String seed;
    private final Sample order;
    private final List<TestKind> allowed;
    private final boolean byTime;
    private final double fraction;
    private final Partition partition;
    private @Nullable Supplier<RowGuesses> features;

    /**
     * Orders the log, and splits it into a training part and a test part of the sizes that the allowed tests need.
     *
     * @param allowed the tests to choose from, none of which may have an obstacle
     */
    public HoldOut(Question question, List<TestKind> allowed) {
        for (TestKind kind : allowed) {
            Optional<String> obstacle = kind.obstacle(question);
            UnsoundPlanException.require(obstacle.isEmpty(), obstacle.orElse(""));
        }
        Log log = question.log();
        // STEPWISE learns from whole episodes. Unless the logger learned, those are independent, so any may train it.
        this.byTime = question.isSortedByTime()
                && (question.states(Question.Statement.LOGGER_ADAPTED) || !allowed.equals(List.of(TestKind.STEPWISE)));
        String released = question.releasedSeed();
        EpisodeContent content = released == null
                ? EpisodeContent.of(log, byTime)
                : new EpisodeContent(log.starts().stream().toArray(), released);
        this.question = question;
        this.seed = content.seed();
        this.allowed = allowed;

        // In time order PAIRED's claim is about the tested rows, so it keeps all that it can.
        boolean starts = allowed.contains(TestKind.FLOW) || (allowed.contains(TestKind.PAIRED) && !byTime);
        boolean plans = allowed.contains(TestKind.REPLAY)
                || (allowed.contains(TestKind.FLOW) && question.states(Question.Statement.STATES_FROM_TRAINING));
        this.fraction = question.problem().candidate() == null
                ? TO_PROPOSE
                : plans ? TO_PLAN : allowed.contains(TestKind.STEPWISE) ? TO_GUESS : starts ? TO_START : 0;
        this.order = RowOrder.shuffled(log, content.starts(), seed, byTime);
        this.partition = cut();
    }

    private HoldOut(HoldOut other, Question question, Sample order, double fraction) {
        this.question = question;
        this.seed = other.seed;
        this.order = order;
        this.allowed = other.allowed;
        this.byTime = other.byTime;
        this.fraction = fraction;
        this.partition = cut();
    }

    private Partition cut() {
        boolean mayCutEpisodes = allowed.stream().anyMatch(TestKind::replays)
                && !question.states(Question.Statement.ROWS_FOLLOW_OUTCOMES);
        return Partition.of(order, fraction, mayCutEpisodes, byTime);
    }

    /** Returns the same order, split and seeds for a question that has the same rows on other states. */
    public HoldOut restated(Question other) {
        return new HoldOut(this, other, new Sample(other.log(), order.order(), order.from(), order.to()), fraction);
    }

    /** Returns the same split, on which PAIRED's guesses also read each row's features. */
    public HoldOut reading(Supplier<RowGuesses> rowGuesses) {
        HoldOut same = new HoldOut(this, question, order, fraction);
        same.features = rowGuesses;
        return same;
    }

    /**
     * Returns the split that a test gets. A test that refits may be chosen on less of the same training part, and is
     * then run on all the rest. But episodes that could be reweighted as well as replayed need the whole part to show
     * which premises hold.
     */
    public HoldOut splitFor(TestKind kind) {
        if (kind == TestKind.PAIRED
                && question.isSortedByTime()
                && question.states(Question.Statement.PLANS_ON_A_SAMPLE)) {
            // The first rows cannot show how the logger changes later, so the plan also gets a sample of the others.
            int trained = partition.training().size();
            int sampled = (int) ((fraction + TO_START) * order.size()) - trained;
            return new HoldOut(
                    this, question, RowOrder.withSampleAt(order, trained, sampled, seed), fraction + TO_START);
        }
        boolean early = question.problem().isOneStep() || allowed.stream().allMatch(TestKind::assumesMarkov);
        if (fraction != TO_PLAN || !kind.refits() || !early) {
            return this;
        }
        HoldOut sooner = new HoldOut(this, question, order, TO_START);
        return kind.assumesMarkov()
                        && question.states(Question.Statement.STATES_FROM_TRAINING)
                        && sooner.mayLackStates()
                ? this
                : sooner;
    }

    /**
     * Returns whether the training part probably lacks some states: it is empty, or shows some state only once or
     * twice.
     */
    private boolean mayLackStates() {
        Sample rows = partition.training();
        int[] state = rows.log().space().stateOfPairs();
        int[] visits = new int[rows.log().space().size()];
        IntStream.range(0, rows.size()).forEach(i -> visits[state[rows.log().pair()[rows.row(i)]]]++);
        return rows.size() == 0 || Arrays.stream(visits).anyMatch(count -> count == 1 || count == 2);
    }

    /**
     * Returns the allowed tests that can work with the cut. Only REPLAY and FLOW can if the cut lies inside episodes.
     */
    public List<TestKind> kinds() {
        return allowed.stream()
                .filter(kind -> partition.byEpisodes() || kind.replays())
                .toList();
    }

    public TrainingRows training() {
        return TrainingRows.copyOf(question, partition.training(), partition.ratio(), seed);
    }

    /** Returns both parts of the split, for estimates and for the test that has no proof. A planner must not get it. */
    public Partition partition() {
        return partition;
    }

    /** Returns the whole log, for forecasts. No verdict may come from it. */
    public TrainingRows hindsight() {
        return TrainingRows.unshielded(question, order, testShare(), seed);
    }

    /**
     * Returns a key that is equal for two logs exactly when they are shuffled alike. The key does not reveal the seed.
     */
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
    public ProvenBounds prove(
            TestKind kind, TestPlan plan, Policy candidate, double risk, RefittingPlanner.Source planners) {
        UnsoundPlanException.require(kinds().contains(kind), "the split does not allow " + kind);
        double left = risk - question.orderRisk();
        return switch (kind) {
            case PAIRED -> paired(plan, candidate, planners).bounds(left);
            case FLOW ->
                flow(plan.planner(), plan.only(plan.flow()), candidate, planners)
                        .bounds(left);
            case REPLAY, IMPORTANCE_SAMPLING, NORMAL_APPROXIMATION, STEPWISE ->
                prove(question, kind, plan, candidate, partition.test(), seed, left);
        };
    }

    /** Bounds the baseline's return on the test rows, under the premises of the test. */
    public double baselineReturn(
            TestKind kind, TestPlan plan, Side side, double risk, RefittingPlanner.Source planners) {
        Policy baseline = question.problem().baseline();
        return switch (kind) {
            case REPLAY, FLOW, NORMAL_APPROXIMATION ->
                side.end(flow(FlowPlan.PLAIN_PLANNER, FlowPlan.plain(question.problem()), baseline, planners)
                        .baseline(risk));
            case PAIRED -> paired(plan, baseline, planners).baseline(side, risk);
            case IMPORTANCE_SAMPLING -> ImportanceSamplingProof.baseline(question, partition.test(), side, risk);
            case STEPWISE -> throw readsFeatures();
        };
    }

    private PairedProof paired(TestPlan plan, Policy candidate, RefittingPlanner.Source planners) {
        Comparison both = Comparison.of(question.problem(), candidate);
        return new PairedProof(
                question,
                both,
                plan.only(plan.paired()),
                planners.paired(plan.planner(), both),
                features == null ? null : features.get(),
                batches());
    }

    private FlowProof flow(String planner, FlowPlan plan, Policy candidate, RefittingPlanner.Source planners) {
        Comparison both = Comparison.of(question.problem(), candidate);
        return FlowProof.of(
                both,
                plan,
                planners.flow(planner, both, plan.validFor(both.problem())),
                batches(),
                question.states(Question.Statement.STATES_FROM_LOG));
    }

    Batches batches() {
        return new Batches(partition, question.isSortedByTime());
    }

    /**
     * Runs a test for {@code surety-evidence/1}, which stores no plan, on rows that the caller has ordered and held
     * out.
     */
    public static ProvenBounds proveReleased(
            Question question, TestKind kind, TestPlan plan, Policy candidate, Sample test, double risk) {
        return prove(question, kind, plan, candidate, test, requireNonNull(question.releasedSeed()), risk);
    }

    private static ProvenBounds prove(
            Question question, TestKind kind, TestPlan plan, Policy candidate, Sample test, String seed, double risk) {
        return switch (kind) {
            case REPLAY -> new ReplayProof(question, test, seed).bounds(plan.only(plan.replay()), candidate, risk);
            case IMPORTANCE_SAMPLING ->
                ImportanceSamplingProof.bounds(question, test, plan.only(plan.importanceSampling()), candidate, risk);
            case NORMAL_APPROXIMATION -> throw new UnsoundPlanException(kind + " has no proof");
            case PAIRED, FLOW -> throw new UnsoundPlanException(kind + " needs a planner that refits");
            case STEPWISE -> throw readsFeatures();
        };
    }

    private static UnsoundPlanException readsFeatures() {
        return new UnsoundPlanException("STEPWISE reads features, so only its own check can run it");
    }
}
