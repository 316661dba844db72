package dev.surety.internal.learn;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.policy.Vocabulary;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns a short list of rules from single decisions. It has no part in any proof: what it learns is checked on other rows.
 *
 * <p>A row's gain from a change is the doubly robust score {@code (new(A) - old(A))/μ(A)·(r - m(x))}, where m is an additive
 * model of the reward. Each round adds the rule, at the top or the bottom, that gains most over the list so far. Where that
 * list is too weak to be proved, a single segment from {@link SegmentSearch} may take its place.
 */
public final class RuleLearner {
    private static final int MOST_ACTIONS = 8;
    private static final int FEWEST_TAKEN = 20;

    /** An action whose weights average less than this in a region was often not on offer there. */
    private static final double LEAST_WEIGHT = 0.7;

    /** A bin's mean is shrunk as if it also held so many rows at the model's value. */
    private static final double SHRINKAGE = 200;

    /** An action with at least this propensity was the only one on offer. */
    private static final double CERTAIN = 0.9999;

    /** A list with so much {@link SegmentSearch.Segment#promise} stands, and no segment is sought in its place. */
    private static final double STRONG_PROMISE = 0.8;

    /** Keeping the baseline ends in REJECT for sure, so a segment is proposed even where the odds are against it. */
    static final double LEAST_PROMISE = 0.1;

    private final Log log;
    private final List<BinnedFeature> features;
    private final double[] propensity;
    private final double[] ofBaseline;
    private final int[] action;
    private final Progress progress;

    /** A rule without conditions takes all the rest. */
    record Learned(List<BinnedFeature.Condition> conditions, int action) {}

    private record Found(RegionSearch.Region region, int action, boolean onTop) {
        double merit() {
            return region.total().lessErrors(1);
        }
    }

    /**
     * Creates a learner on a log of single decisions.
     *
     * @param ofBaseline each row's probability of its action under the baseline
     */
    public RuleLearner(LoadedLog rows, Vocabulary names, double[] propensity, double[] ofBaseline, Progress progress) {
        this.log = rows.log();
        this.propensity = propensity;
        this.ofBaseline = ofBaseline;
        this.action = Arrays.stream(log.pair())
                .map(pair -> log.space().action()[pair])
                .toArray();
        this.progress = progress;
        this.features = BinnedFeature.allOf(rows, names, false);
    }

    /** Learns a list of rules. The last rule keeps the baseline, unless one action is better for all the rest. */
    public Rules learn(double[] outcome, int mostRules) {
        double[] surprise = surprise(outcome);
        int[] actions = promising(log, surprise);
        double[] worst = worst(outcome);
        double[] current = ofBaseline.clone();
        BitSet undecided = new BitSet();
        undecided.set(0, log.rows());
        Deque<Learned> list = new ArrayDeque<>();
        Learned others = null;
        for (int round = 0; round < mostRules; round++) {
            Found best = next(actions, surprise, worst, current, undecided, !list.isEmpty())
                    .orElse(null);
            if (best == null) {
                break;
            }
            Arrays.stream(best.region().rows()).forEach(row -> current[row] = action[row] == best.action() ? 1 : 0);
            Learned rule = new Learned(best.region().conditions(), best.action());
            if (rule.conditions().isEmpty()) {
                others = rule;
                continue;
            }
            Arrays.stream(best.region().rows()).forEach(undecided::clear);
            if (best.onTop()) {
                list.addFirst(rule);
            } else {
                list.addLast(rule);
            }
        }
        List<Learned> found =
                Stream.concat(list.stream(), Stream.ofNullable(others)).toList();
        double promise = found.isEmpty() ? 0 : promiseOf(found, current, surprise);
        return print(
                promise >= STRONG_PROMISE
                        ? found
                        : segment(actions, outcome, surprise, Math.max(LEAST_PROMISE, promise))
                                .map(List::of)
                                .orElse(found));
    }

    /**
     * Returns the promise of a list of rules.
     *
     * @param chosen each row's probability of its action under the list
     */
    private double promiseOf(List<Learned> list, double[] chosen, double[] surprise) {
        double[] gain = new double[log.rows()];
        Arrays.setAll(gain, row -> (chosen[row] - ofBaseline[row]) * surprise[row]);
        double freedom = list.stream()
                .mapToDouble(rule -> SegmentSearch.freedomOf(rule.conditions(), features.size()))
                .sum();
        return new SegmentSearch.Segment(
                        List.of(),
                        RegionSearch.Total.of(
                                gain, IntStream.range(0, gain.length).toArray()),
                        freedom,
                        1)
                .promise();
    }

    /** Returns the rule for one segment that has the most promise, if that is more than the least. */
    private Optional<Learned> segment(int[] actions, double[] outcome, double[] surprise, double least) {
        int[] all = IntStream.range(0, log.rows()).toArray();
        Learned best = null;
        double most = least;
        for (int a : actions) {
            progress.checkpoint();
            SegmentSearch.Segment segment = new SegmentSearch(
                            features, gainsOverBaseline(a, outcome, surprise), List.of(), all)
                    .best(SegmentSearch.Segment::merit)
                    .orElseThrow();
            if (segment.promise() > most && isCovered(segment.rowsAmong(all), a)) {
                most = segment.promise();
                best = new Learned(segment.conditions(), a);
            }
        }
        return Optional.ofNullable(best);
    }

    Log log() {
        return log;
    }

    List<BinnedFeature> features() {
        return features;
    }

    int actionOf(int row) {
        return action[row];
    }

    /** Returns by how much the probability of a row's logged action changes, if the baseline gives way to an action there. */
    double changeOf(int row, int other) {
        return (action[row] == other ? 1 : 0) - ofBaseline[row];
    }

    /** Returns what the features leave unexplained of each row's outcome, over its propensity. */
    double[] surprise(double[] outcome) {
        double[] surprise = residuals(outcome);
        Arrays.setAll(surprise, row -> surprise[row] / propensity[row]);
        return surprise;
    }

    double[] gainsOverBaseline(int other, double[] outcome, double[] surprise) {
        return gains(other, ofBaseline, worst(outcome), surprise);
    }

    boolean isCovered(int[] rows, int other) {
        return isCovered(log, propensity, rows, other);
    }

    /** Returns what each row loses if its reward is taken to be the lowest. */
    private static double[] worst(double[] outcome) {
        double lowest = Arrays.stream(outcome).min().orElse(0);
        return Arrays.stream(outcome).map(value -> lowest - value).toArray();
    }

    /**
     * Returns each row's estimate of the gain from changing to another action.
     *
     * @param current each row's probability of its action under the policy that would change
     */
    private double[] gains(int other, double[] current, double[] worst, double[] surprise) {
        double[] gain = new double[log.rows()];
        Arrays.setAll(
                gain,
                row -> wasNotOffered(log, propensity, row, other)
                        ? current[row] * worst[row]
                        : ((action[row] == other ? 1 : 0) - current[row]) * surprise[row]);
        return gain;
    }

    /** Returns whether a row shows that an action was not on offer, so that a check would value it at its worst there. */
    static boolean wasNotOffered(Log log, double[] propensity, int row, int action) {
        return propensity[row] >= CERTAIN && log.space().action()[log.pair()[row]] != action;
    }

    private Optional<Found> next(
            int[] actions, double[] surprise, double[] worst, double[] current, BitSet undecided, boolean mayOverride) {
        List<Found> options = new ArrayList<>();
        for (int a : actions) {
            progress.checkpoint();
            RegionSearch search = new RegionSearch(features, gains(a, current, worst, surprise));
            search.within(undecided.stream().toArray()).ifPresent(region -> options.add(new Found(region, a, false)));
            if (mayOverride) {
                search.within(IntStream.range(0, log.rows()).toArray())
                        .filter(region -> !region.conditions().isEmpty())
                        .ifPresent(region -> options.add(new Found(region, a, true)));
            }
        }
        return options.stream()
                .filter(rule -> isCovered(rule.region().rows(), rule.action()))
                .max(Comparator.comparingDouble(Found::merit));
    }

    /** Returns whether the log takes an action often enough on some rows, and as often as its propensities say. */
    static boolean isCovered(Log log, double[] propensity, int[] rows, int action) {
        int[] taken = Arrays.stream(rows)
                .filter(row -> log.space().action()[log.pair()[row]] == action)
                .toArray();
        return taken.length >= FEWEST_TAKEN
                && Arrays.stream(taken).mapToDouble(row -> 1 / propensity[row]).sum() >= LEAST_WEIGHT * rows.length;
    }

    /** Returns the few actions that do best over all rows. */
    static int[] promising(Log log, double[] surprise) {
        double[] sums = new double[log.space().actions().size()];
        IntStream.range(0, log.rows()).forEach(row -> sums[log.space().action()[log.pair()[row]]] += surprise[row]);
        return IntStream.range(0, sums.length)
                .boxed()
                .sorted(Comparator.comparingDouble(a -> -sums[a]))
                .limit(MOST_ACTIONS)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private double[] residuals(double[] outcome) {
        double mean = Arrays.stream(outcome).average().orElse(0);
        double[] residual = Arrays.stream(outcome).map(value -> value - mean).toArray();
        for (BinnedFeature feature : features) {
            double[] sums = new double[feature.bins];
            double[] counts = new double[feature.bins];
            for (int row = 0; row < residual.length; row++) {
                sums[feature.bin[row]] += residual[row];
                counts[feature.bin[row]]++;
            }
            Arrays.setAll(
                    residual, row -> residual[row] - sums[feature.bin[row]] / (counts[feature.bin[row]] + SHRINKAGE));
        }
        return residual;
    }

    Rules print(List<Learned> list) {
        Map<String, Rules.Rule> byCondition = new LinkedHashMap<>();
        String others = Rules.AS_BASELINE;
        for (Learned rule : list) {
            if (rule.conditions().isEmpty()) {
                others = log.space().actions().get(rule.action());
                break;
            }
            Expression when = BinnedFeature.allHold(rule.conditions());
            byCondition.putIfAbsent(
                    when.toString(), Rules.Rule.of(when, log.space().actions().get(rule.action())));
        }
        return new Rules(Stream.concat(byCondition.values().stream(), Stream.of(Rules.Rule.of(null, others)))
                .toList());
    }
}
