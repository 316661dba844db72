package dev.surety.engine.proof;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.RandomDraws;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that a planner is handed. The rows are a copy, on a space of only their own pairs and the given policies', so nothing here
 * leads to another row, or lists the actions that the others take. Nor does it give the seed of the test's draws: a plan made to
 * suit those would not be sound. A planner is trusted not to search for the log whose shuffle gives this order.
 */
public final class TrainingRows {

    private final Problem problem;
    private final Sample rows;
    private final BitSet unfinished;
    private final double testRatio;
    private final @Nullable Double baselineReturn;
    private final Ordering ordering;
    private final String seed;
    private final LoggerKnowledge logger;
    private final boolean oneStep;

    private TrainingRows(
            Question question, Problem problem, Sample rows, BitSet unfinished, double testRatio, String seed) {
        this.problem = problem;
        this.rows = rows;
        this.unfinished = unfinished;
        this.testRatio = testRatio;
        this.baselineReturn = question.baselineReturn();
        this.ordering = question.ordering();
        this.seed = seed;
        this.logger = question.logger().on(question.problem().space(), rows.log());
        this.oneStep = question.problem().isOneStep();
    }

    /** Returns training rows for {@code surety-evidence/1}, whose planner had the whole log in reach. */
    public static TrainingRows released(Question question, Sample rows, double testRatio) {
        return unshielded(question, rows, testRatio, requireNonNull(question.releasedSeed()));
    }

    static TrainingRows unshielded(Question question, Sample rows, double testRatio, String seed) {
        return new TrainingRows(question, question.problem(), rows, new BitSet(), testRatio, seed);
    }

    static TrainingRows copyOf(Question question, Sample rows, double testRatio, String seed) {
        Log log = rows.log();
        int[] order = IntStream.range(0, rows.size()).map(rows::row).toArray();
        int[] kept = order.clone();
        Arrays.sort(kept);
        Arrays.setAll(order, i -> Arrays.binarySearch(kept, order[i]));
        BitSet unfinished = new BitSet();
        for (int i = 0; i < kept.length; i++) {
            int following = kept[i] + 1;
            boolean copied = i + 1 < kept.length && kept[i + 1] == following;
            unfinished.set(i, !copied && following < log.rows() && !log.starts().get(following));
        }
        Problem own = question.problem().withRows(kept);
        Sample copy = new Sample(requireNonNull(own.log()), order, 0, order.length);
        return new TrainingRows(question, own, copy, unfinished, testRatio, seed);
    }

    public Problem problem() {
        return problem;
    }

    /** Returns the training rows, in the order in which a test would meet them. */
    public Sample rows() {
        return rows;
    }

    /** Returns whether the row's episode goes on among the rows that are held back. */
    public boolean isUnfinished(int row) {
        return unfinished.get(row);
    }

    /** Returns the expected size of the test part over that of these rows. */
    public double testRatio() {
        return testRatio;
    }

    public @Nullable Double baselineReturn() {
        return baselineReturn;
    }

    public LoggerKnowledge logger() {
        return logger;
    }

    /** Returns whether the whole log is one of single decisions. */
    public boolean isOneStep() {
        return oneStep;
    }

    public Ordering ordering() {
        return ordering;
    }

    /** Returns random draws for trying a plan out. They tell nothing of the test's draws. */
    public RandomDraws rehearsalDraws(Side side) {
        return RandomDraws.of(seed, "rehearsal " + side);
    }
}
