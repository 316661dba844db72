package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.scored.Scores;
import dev.surety.internal.forecast.ShareWait;
import dev.surety.internal.kernel.BatchTest;
import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.kernel.TrialState;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tests the actions' shares against their propensities, on all of a trial's rows so far. An arm that loses a few rows each day shows
 * in no single batch.
 *
 * <p>Let ν give some actions a mass m of at most 1 in a state. Under true propensities μ, a row's excess {@code ν(A)/μ(A) - m} is at
 * least -1 and has a mean of at most 0. So {@code exp(λ·Σx + (λ + ln(1 - λ))·Σx²)} of the excesses x is a supermartingale (Fan, Grama
 * and Liu 2015), and by Ville's inequality a mixture over λ ever passes 1/α with probability at most α. It needs only the two sums.
 * One ν is the probability that the candidate takes away, one is that which it adds, and there is one for each pair.
 */
final class ShareWatch {
    /** The keys of the sums. Those of states and pairs begin with a character that these lack. */
    private static final String GIVEN_UP = "given up";

    private static final String ADDED = "added";
    private static final String STATE = "#";
    private static final String PAIR = "@";

    /** Limits what a trial stores. Rows of later states still count for the two policies. */
    private static final int MOST_SUMS = 4000;

    /** One larger weight would drown the evidence of all others. Lowering one is always sound. */
    private static final double LARGEST_WEIGHT = 1e4;

    /** What rounding to two places can do to a probability. */
    private static final double ROUNDING = 0.005;

    private final Problem problem;
    private final Log log;
    private final BatchTest test;
    private final boolean running;
    private final Map<String, double[]> sums = new TreeMap<>();

    /** Adds a batch to a copy of the trial's sums. */
    ShareWatch(BatchTest reward, TrialState before) {
        this.test = reward;
        this.problem = reward.order().problem();
        this.log = reward.order().log();
        this.running = before.running();
        before.history().shares().forEach((key, own) -> sums.put(key, own.clone()));
        if (log.propensity() != null || reward.hypothesis().logging().byBaseline()) {
            addPolicies(reward.hypothesis().framing().scores());
            addPairs();
        }
    }

    Map<String, double[]> sums() {
        return sums;
    }

    /** Returns the finding, once the evidence is strong enough. */
    Optional<PremiseFinding> finding() {
        if (!counts()) {
            return Optional.empty();
        }
        Space space = log.space();
        long pairs = sums.keySet().stream().filter(key -> key.startsWith(PAIR)).count();
        int[] state = space.stateOfPairs();
        for (int pair = 0; pair < state.length; pair++) {
            double[] weights = sums.get(keyOf(pair, state[pair]));
            if (weights == null) {
                continue;
            }
            double rows = requireNonNull(sums.get(STATE + space.states().get(state[pair])))[0];
            if (ShareTests.isTooHigh(
                    weights[0] - rows,
                    weights[1] - 2 * weights[0] + rows,
                    FalseAlarms.OF_SHARES / 3 / (double) pairs)) {
                return Optional.of(finding("%s is logged %s times as often as its propensity says"
                        .formatted(space.describe(pair), Figures.brief(weights[0] / rows))));
            }
        }
        return Stream.of(GIVEN_UP, ADDED)
                .filter(side -> ShareTests.isTooHigh(sum(side)[0], sum(side)[1], FalseAlarms.OF_SHARES / 3))
                .findFirst()
                .map(side ->
                        finding("the actions that the %s favours are logged %s times as often as their propensities say"
                                .formatted(
                                        side.equals(ADDED) ? "new policy" : "baseline",
                                        Figures.brief(1 + sum(side)[0] / sum(side)[2]))));
    }

    /**
     * Returns whether an ACCEPT must wait. Lost rows bias the gain about as fast as they show in the shares, and a finding needs far
     * stronger evidence than an ACCEPT, so it would mostly come too late. Waiting can only make ACCEPTs rarer.
     */
    boolean holdsBack(Estimated reward) {
        double widening = ShareWait.widening(errorsOf(GIVEN_UP), errorsOf(ADDED));

        double bound = reward.bound().bounds().improvement();
        return counts()
                && widening > 0
                && bound - widening * (reward.gain() - bound) <= reward.bound().margin();
    }

    /**
     * Returns whether a finding on the shares counts in this trial. A scheduled trial's checks may do without
     * propensities, and then only a stated split speaks against them.
     */
    private boolean counts() {
        return running || isSplitStated();
    }

    private boolean isSplitStated() {
        LoggerKnowledge logger = test.order().logger();
        Space space = log.space();
        return logger.basis() == LoggerKnowledge.Basis.GIVEN
                || (logger.basis() == LoggerKnowledge.Basis.LEARNED
                        && space.actingStates()
                                .anyMatch(x -> Math.abs(Arrays.stream(logger.table(), space.from(x), space.to(x))
                                                        .sum()
                                                - 1)
                                        <= ROUNDING));
    }

    private PremiseFinding finding(String clause) {
        String text = "Over all the batches, " + clause;
        return isSplitStated()
                ? new PremiseFinding(
                        FindingCode.SAMPLE_RATIO_MISMATCH,
                        text + ", so another action seems to have lost rows.",
                        "Find the missing rows. If only the stated split is wrong, correct it.")
                : new PremiseFinding(
                        FindingCode.WRONG_PROPENSITIES,
                        text + ".",
                        "Export the logger's own probabilities with all their digits, and the rows of every action.");
    }

    /**
     * Adds the sums for the probability that the candidate gives up, and for that which it adds. An outside model's
     * scores are known only for the logged action, so each policy counts as a whole then.
     */
    private void addPolicies(@Nullable Scores scores) {
        if (scores != null) {
            addSide(GIVEN_UP, row -> scores.baseline()[row], row -> 1);
            addSide(ADDED, row -> scores.candidate()[row], row -> 1);
            return;
        }
        Comparison both = Comparison.of(problem, requireNonNull(problem.candidate()));
        int[] own = both.numbersOf(log.space());
        int[] state = log.space().stateOfPairs();
        int[] ownState = both.space().stateOfPairs();
        double[] moved = new double[log.space().size()];
        IntStream.range(0, ownState.length).forEach(pair -> moved[ownState[pair]] += Math.abs(both.change(pair)) / 2);
        IntToDoubleFunction change =
                row -> own[log.pair()[row]] == Labels.ABSENT ? 0 : both.change(own[log.pair()[row]]);
        IntToDoubleFunction mass = row -> moved[state[log.pair()[row]]];
        addSide(GIVEN_UP, row -> Math.max(0, -change.applyAsDouble(row)), mass);
        addSide(ADDED, row -> Math.max(0, change.applyAsDouble(row)), mass);
    }

    /** Adds one side's rows to its three sums: those of the excesses, of their squares and of the masses. */
    private void addSide(String side, IntToDoubleFunction probability, IntToDoubleFunction mass) {
        double[] own = sums.computeIfAbsent(side, key -> new double[3]);
        for (int row = 0; row < log.rows(); row++) {
            double excess = Math.min(LARGEST_WEIGHT, probability.applyAsDouble(row) / propensity(row))
                    - mass.applyAsDouble(row);
            double count = (double) log.weight(row);
            own[0] += count * excess;
            own[1] += count * excess * excess;
            own[2] += count * mass.applyAsDouble(row);
        }
    }

    /**
     * Adds the batch to each pair's sums. A state keeps its rows, and a pair its weights and their squares, so that a
     * pair which comes late is judged from the start.
     */
    private void addPairs() {
        Space space = log.space();
        long[] visits = log.visits();
        double[][] weights = new double[2][visits.length];
        for (int row = 0; row < log.rows(); row++) {
            double weight = Math.min(LARGEST_WEIGHT, 1 / propensity(row));
            weights[0][log.pair()[row]] += (double) log.weight(row) * weight;
            weights[1][log.pair()[row]] += (double) log.weight(row) * weight * weight;
        }
        int[] state = space.stateOfPairs();
        for (int pair = 0; pair < visits.length; pair++) {
            double[] rows =
                    visits[pair] == 0 ? null : kept(STATE + space.states().get(state[pair]), 1);
            double[] own = rows == null ? null : kept(keyOf(pair, state[pair]), 2);
            if (rows != null) {
                rows[0] += (double) visits[pair];
            }
            if (own != null) {
                own[0] += weights[0][pair];
                own[1] += weights[1][pair];
            }
        }
    }

    private double @Nullable [] kept(String key, int size) {
        return sums.size() < MOST_SUMS ? sums.computeIfAbsent(key, fresh -> new double[size]) : sums.get(key);
    }

    private String keyOf(int pair, int state) {
        return PAIR + Labels.join(log.space().states().get(state), log.space().actionName(pair));
    }

    private double propensity(int row) {
        double[] column = log.propensity();
        return column == null ? problem.baseline().of(log.pair()[row]) : column[row];
    }

    private double[] sum(String side) {
        return sums.getOrDefault(side, new double[3]);
    }

    private double errorsOf(String side) {
        return sum(side)[1] > 0 ? sum(side)[0] / Math.sqrt(sum(side)[1]) : 0;
    }
}
