package dev.surety.internal.search;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Tests whether the actions that the policies move have an effect where a premise says that they have none.
 *
 * <p>A row's change s = (π(A) - B(A))/μ(A) has the mean 0 given everything that its action does not cause. So for any such
 * quantity z, the sum of s·z has the mean 0, and a z-test on it finds an effect.
 */
final class EffectScan {
    /** Later rewards are summed with each of these discounts, for an effect that is short, that fades, or that lasts. */
    private static final double[] FADING = {0, 0.7, 0.95};

    /** An episode's usual reward counts that of the whole log as so many of its own rows. */
    private static final double SHRINKAGE = 2;

    private static final double LATER_SHARE = 0.7;
    private static final int MOST_GROUPS = 8;

    private final Log log;
    private final BitSet unknown;
    private final double[] change;
    private final int[] state;

    /** This array gives, for each row, the one before it in its episode, or -1. */
    private final int[] previous;

    private final double usual;

    /**
     * Prepares the scan, and links each row to the one before it in its episode.
     *
     * @param episodeOf tells the episodes apart. Each one's rows come in the order of its steps
     */
    EffectScan(Log log, BitSet unknown, IntToDoubleFunction change, IntUnaryOperator episodeOf) {
        this.log = log;
        this.unknown = unknown;
        this.change = IntStream.range(0, log.rows()).mapToDouble(change).toArray();
        this.state = log.space().stateOfPairs();
        Int2IntOpenHashMap latest = new Int2IntOpenHashMap();
        latest.defaultReturnValue(-1);
        this.previous = new int[log.rows()];
        Arrays.setAll(previous, row -> latest.put(episodeOf.applyAsInt(row), row));
        this.usual = Arrays.stream(log.reward()).average().orElse(0);
    }

    /** Returns the evidence that an action reaches other rows than its own, or ends its episode. */
    Optional<PremiseFinding> carryOver(double falseAlarm) {
        // An effect on later rewards is the commonest and the hardest to see, so its tests get most of the false
        // alarms.
        double laterLevel = LATER_SHARE * falseAlarm / FADING.length;
        double level = (1 - LATER_SHARE) * falseAlarm / 3;
        BitSet goesOn = Arrays.stream(previous).filter(row -> row >= 0).collect(BitSet::new, BitSet::set, BitSet::or);
        String reached = Arrays.stream(FADING).anyMatch(fading -> predicts(laterRewards(fading), laterLevel))
                ? "its episode's later rewards"
                : predictsNextGroup(level)
                        ? "what the policies read on the next row"
                        : predicts(row -> goesOn.get(row) ? 0 : 1, level)
                                ? "whether its episode ends"
                                : predicts(earlierRewards(0), level)
                                        ? "the reward of the row before it, whose period seems to overlap its own"
                                        : null;
        return Optional.ofNullable(reached)
                .map(what -> new PremiseFinding(
                        FindingCode.CARRY_OVER,
                        "An action on which the policies differ predicts %s. So its effect on its own row is not its whole effect."
                                .formatted(what),
                        Message.of(
                                        "Ask with %s in place of %s, so that those effects count.",
                                        Field.HORIZON, Field.EACH_DECISION)
                                .toString()));
    }

    /** Returns the evidence that STEPWISE's guess, or an earlier reward, was filled in after an action. */
    Optional<PremiseFinding> lateValues(double[] guesses, double falseAlarm) {
        if (predicts(byStep(earlierRewards(0)), falseAlarm / 3)
                || predicts(byStep(earlierRewards(1)), falseAlarm / 3)) {
            return Optional.of(new PremiseFinding(
                    FindingCode.LATE_FEATURE,
                    "An action predicts the rewards of earlier rows of its episode, so those seem to include what came after it.",
                    "Put each outcome on the row after which it came, or on the episode's last row."));
        }
        return Optional.of(new PremiseFinding(
                        FindingCode.LATE_FEATURE,
                        "An action predicts its own row's features, so one of them seems to be measured after the action.",
                        Message.of("Name in %s only what was known before the action.", Message.parameter("features"))
                                .toString()))
                .filter(finding -> predicts(byStep(row -> guesses[row]), falseAlarm / 3));
    }

    /**
     * Returns whether an action predicts the group of the episode's next row. A column that holds the last action would
     * make a policy meet other rows once it is deployed. The commonest groups of rows are tested.
     */
    private boolean predictsNextGroup(double falseAlarm) {
        int[] next = new int[log.rows()];
        Arrays.fill(next, -1);
        int[] sizes = new int[log.space().size()];
        for (int row = 0; row < next.length; row++) {
            if (previous[row] >= 0) {
                next[previous[row]] = state[log.pair()[row]];
                sizes[state[log.pair()[row]]]++;
            }
        }
        List<Integer> groups = IntStream.range(0, sizes.length)
                .filter(x -> sizes[x] > 0)
                .boxed()
                .sorted(Comparator.comparingInt(x -> -sizes[x]))
                .limit(MOST_GROUPS)
                .toList();
        return groups.size() > 1
                && groups.stream()
                        .anyMatch(x -> predicts(
                                row -> next[row] < 0 ? 0 : next[row] == x ? 1 : 0, falseAlarm / groups.size()));
    }

    /**
     * Returns each row's later rewards, discounted. Each later reward is measured from the episode's mean before this
     * row, which the row's action cannot move.
     */
    private IntToDoubleFunction laterRewards(double fading) {
        double[] sum = new double[log.rows()];
        double[] weight = new double[log.rows()];
        for (int row = log.rows() - 1; row >= 0; row--) {
            if (previous[row] >= 0 && !unknown.get(row)) {
                sum[previous[row]] = log.reward()[row] - usual + fading * sum[row];
                weight[previous[row]] = 1 + fading * weight[row];
            }
        }
        IntToDoubleFunction earlier = earlierRewards(1);
        int[] steps = steps();
        return row -> sum[row] - weight[row] * earlier.applyAsDouble(row) / (steps[row] + SHRINKAGE);
    }

    private IntToDoubleFunction earlierRewards(double fading) {
        double[] sum = new double[log.rows()];
        Arrays.setAll(
                sum, row -> previous[row] < 0 ? 0 : log.reward()[previous[row]] - usual + fading * sum[previous[row]]);
        return row -> sum[row];
    }

    private int[] steps() {
        int[] steps = new int[log.rows()];
        Arrays.setAll(steps, row -> previous[row] < 0 ? 0 : steps[previous[row]] + 1);
        return steps;
    }

    private IntToDoubleFunction byStep(IntToDoubleFunction quantity) {
        int[] steps = steps();
        double[] means = means(quantity, row -> steps[row]);
        return row -> quantity.applyAsDouble(row) - means[steps[row]];
    }

    private boolean predicts(IntToDoubleFunction quantity, double falseAlarm) {
        IntUnaryOperator group = row -> state[log.pair()[row]];
        double[] means = means(quantity, group);
        double[] usualSquare = means(row -> change[row] * change[row], group);
        double sum = 0;
        double seen = 0;
        double expected = 0;
        double size = 0;
        for (int row = 0; row < log.rows(); row++) {
            double value = quantity.applyAsDouble(row);
            double z = value - means[group.applyAsInt(row)];
            sum += change[row] * z;
            seen += change[row] * z * change[row] * z;
            expected += usualSquare[group.applyAsInt(row)] * z * z;
            size += Math.abs(change[row] * value);
        }
        // Rare actions make the seen noise too small where they are lacking, so the expected noise is a floor. A
        // constant leaves only rounding.
        return Math.abs(sum)
                > NormalDistribution.of(0, 1).inverseSurvivalProbability(falseAlarm / 2)
                                * Math.sqrt(Math.max(seen, expected))
                        + 1e-9 * size;
    }

    private double[] means(IntToDoubleFunction quantity, IntUnaryOperator group) {
        double[] means =
                new double[IntStream.range(0, log.rows()).map(group).max().orElse(0) + 1];
        double[] counts = new double[means.length];
        for (int row = 0; row < log.rows(); row++) {
            int own = group.applyAsInt(row);
            means[own] += (quantity.applyAsDouble(row) - means[own]) / ++counts[own];
        }
        return means;
    }
}
