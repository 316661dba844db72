package dev.surety.engine.advice;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.TimeBlocks;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.WeightedEpisodes;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Looks for weights that average more than 1, which true propensities never give. Rounding is not forgiven: it misleads as much.
 *
 * <p>For weights w ≥ 0 with a mean of at most 1, {@code exp(λ·Σ(w - 1) + (λ + ln(1 - λ))·Σ(w - 1)²)} has a mean of at most 1 for any
 * λ in [0, 1) (Fan, Grama and Liu 2015). A mixture over λ passes 1/α with probability at most α.
 */
final class PropensityScan {

    private static final int BLOCKS = 64;

    /** One larger weight would drown the evidence of all others. Lowering one is always sound. */
    private static final double LARGEST_WEIGHT = 1e4;

    /** What rounding to two places can do. A smaller mismatch is blamed on the propensities, and not on missing rows. */
    private static final double ROUNDING = 0.005;

    private static final Bets STAKES = Bets.spread();

    private static final String REMEDY =
            "Export the logger's own probabilities with all their digits, and the rows of every action. "
                    + "If the states are Markov, the checks REPLAY and FLOW need no propensities.";

    private final Problem problem;
    private final Log log;
    private final RowSample sample;
    private final IntUnaryOperator blockOf;

    PropensityScan(Problem problem, RowSample sample) {
        this.problem = problem;
        this.log = sample.log;
        this.sample = sample;
        double[] time = log.time();
        if (time == null) {
            blockOf = row -> 0;
        } else {
            TimeBlocks blocks = TimeBlocks.of(Arrays.stream(sample.rows).mapToDouble(row -> time[row]), BLOCKS);
            blockOf = row -> blocks.of(time[row]);
        }
    }

    /**
     * Tests a policy's importance weights of single rows and of whole episodes, overall and in any block of time.
     *
     * @param unseen the rows that the policy was not fitted to. It favours the actions of the others, which inflates
     *     their weights
     */
    Optional<PremiseFinding> ofPolicy(Policy policy, String name, IntPredicate unseen, double falseAlarm) {
        int[] rows = Arrays.stream(sample.rows).filter(unseen).toArray();
        int[] starts = Arrays.stream(rows).filter(log.starts()::get).toArray();
        WeightedEpisodes episodes = new WeightedEpisodes(problem, log, starts);
        double[] ofRows = Arrays.stream(rows)
                .mapToDouble(row -> episodes.ratio(policy, row))
                .toArray();
        return inAnyBlock(rows, ofRows, 1, falseAlarm / 2)
                .or(() -> inAnyBlock(starts, episodes.weights(policy), 1, falseAlarm / 2))
                .map(excess -> new PremiseFinding(
                        FindingCode.WRONG_PROPENSITIES,
                        "The %s's weights average %s, and true propensities give at most 1.".formatted(name, excess),
                        REMEDY));
    }

    /** Looks for an action that is logged too often in one state. */
    Optional<PremiseFinding> ofPairs(double falseAlarm) {
        Space space = log.space();
        int[] state = space.stateOfPairs();
        double[] propensity = log.propensity();
        double[] rows = new double[space.size()];
        double[] sums = new double[space.pairs()];
        double[] squares = new double[space.pairs()];
        for (int row : sample.rows) {
            int pair = log.pair()[row];
            double weight = Math.min(
                    LARGEST_WEIGHT, 1 / (propensity == null ? problem.baseline().of(pair) : propensity[row]));
            rows[state[pair]]++;
            sums[pair] += weight;
            squares[pair] += weight * weight;
        }
        double[] actionSums = new double[space.actions().size()];
        double[] actionRows = new double[actionSums.length];
        double[] actionSquares = new double[actionSums.length];
        for (int pair : sample.pairs) {
            actionSums[space.action()[pair]] += sums[pair];
            actionSquares[space.action()[pair]] += squares[pair];
            actionRows[space.action()[pair]] += rows[state[pair]];
        }
        return Arrays.stream(sample.pairs)
                .filter(pair -> isTooHigh(
                        sums[pair] - rows[state[pair]],
                        squares[pair] - 2 * sums[pair] + rows[state[pair]],
                        falseAlarm / sample.pairs.length))
                .mapToObj(pair -> {
                    int action = space.action()[pair];
                    double excess = sums[pair] / rows[state[pair]] - 1;
                    double overall = actionSums[action] - actionRows[action];
                    boolean madeUp = overall < excess / 2 * actionRows[action]
                            && !isTooHigh(
                                    overall,
                                    actionSquares[action] - 2 * actionSums[action] + actionRows[action],
                                    falseAlarm);
                    return ofPair(pair, state[pair], excess, madeUp);
                })
                .findFirst();
    }

    /**
     * Words the finding for a pair that is logged too often.
     *
     * @param excess the pair's mean weight less 1
     * @param madeUp whether other states make up for it, so that the action's share of the whole log is right
     */
    private PremiseFinding ofPair(int pair, int state, double excess, boolean madeUp) {
        Space space = log.space();
        String text = "Action \"%s\" is logged in state \"%s\" %s times as often as its propensity says"
                .formatted(space.actionName(pair), space.states().get(state), Figures.brief(1 + excess));
        if (log.propensity() != null && madeUp && isOneTableForAllStates()) {
            return new PremiseFinding(
                    FindingCode.LATE_FEATURE,
                    text + ", and less often elsewhere, so the state seems to be measured after the action.",
                    "Build the state from what was known before the action. If the logger did read it, export its true propensities.");
        }
        double[] split = statedSplit(state);
        if (Math.abs(Arrays.stream(split).sum() - 1) <= ROUNDING
                && split[pair - space.from(state)] * excess > ROUNDING) {
            return new PremiseFinding(
                    FindingCode.SAMPLE_RATIO_MISMATCH,
                    text + ", so another action seems to have lost rows.",
                    Message.of(
                                    "Find the missing rows. If only the stated split is wrong, correct it, or leave out the propensities and %s.",
                                    Field.LOGGED_BY_BASELINE)
                            .toString());
        }
        return new PremiseFinding(FindingCode.WRONG_PROPENSITIES, text + ".", REMEDY);
    }

    /** Returns the propensity of each of the state's pairs: 0 if it is not logged, and NaN if it has several. */
    private double[] statedSplit(int state) {
        int from = log.space().from(state);
        int to = log.space().to(state);
        double[] propensity = log.propensity();
        if (propensity == null) {
            return Arrays.copyOfRange(problem.baseline().probability(), from, to);
        }
        double[] split = new double[to - from];
        Arrays.stream(sample.rows)
                .filter(row -> log.pair()[row] >= from && log.pair()[row] < to)
                .forEach(row -> {
                    int own = log.pair()[row] - from;
                    split[own] = split[own] == 0 || split[own] == propensity[row] ? propensity[row] : Double.NaN;
                });
        return split;
    }

    /** Returns whether each action has one propensity, so that the logger claims not to have read the state. */
    private boolean isOneTableForAllStates() {
        double[] propensity = requireNonNull(log.propensity());
        double[] first = new double[log.space().actions().size()];
        return IntStream.range(0, sample.size()).allMatch(i -> {
            int action = sample.actionAt(i);
            first[action] = first[action] == 0 ? propensity[sample.rows[i]] : first[action];
            return first[action] == propensity[sample.rows[i]];
        });
    }

    /**
     * Tests the weights' mean in each block of time.
     *
     * @param scale of a weight's excess, which must then be at least -1. It is negative to look for weights that are
     *     too low
     */
    Optional<String> inAnyBlock(int[] rows, double[] weights, double scale, double falseAlarm) {
        double[][] moments = new double[3][BLOCKS];
        for (int i = 0; i < rows.length; i++) {
            double excess = Math.min(LARGEST_WEIGHT - 1, scale * (weights[i] - 1));
            int block = blockOf.applyAsInt(rows[i]);
            moments[0][block]++;
            moments[1][block] += excess;
            moments[2][block] += excess * excess;
        }
        double[] count = TimeBlocks.tree(moments[0]);
        double[] sums = TimeBlocks.tree(moments[1]);
        double[] squares = TimeBlocks.tree(moments[2]);
        return IntStream.range(1, count.length)
                .filter(i -> isTooHigh(sums[i], squares[i], falseAlarm / 2 / (i == 1 ? 1 : count.length)))
                .mapToObj(i -> Figures.brief(Math.max(0, 1 + sums[i] / scale / count[i]))
                        + (i == 1 ? "" : " in a part of the period"))
                .findFirst();
    }

    private static boolean isTooHigh(double excess, double squares, double falseAlarm) {
        double[] stakes = STAKES.fractions();
        return excess > 0
                && IntStream.range(0, stakes.length)
                                .mapToDouble(i -> STAKES.weights()[i]
                                        * Math.exp(stakes[i] * excess + (stakes[i] + Math.log1p(-stakes[i])) * squares))
                                .sum()
                        >= 1 / falseAlarm;
    }
}
