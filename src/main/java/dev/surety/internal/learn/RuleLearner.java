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
import java.util.Collection;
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
 * model of the reward. Each round adds the rule, at the top or the bottom, that gains most over the list so far.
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

    private final Log log;
    private final List<BinnedFeature> features;
    private final double[] propensity;
    private final double[] ofBaseline;
    private final int[] action;
    private final Progress progress;

    private record Learned(RegionSearch.Region region, int action, boolean onTop) {
        double merit() {
            return region.total().lessErrors(1);
        }
    }

    /** @param ofBaseline each row's probability of its action under the baseline */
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

    /** The last rule keeps the baseline, unless one action is better for all the rest. */
    public Rules learn(double[] outcome, int mostRules) {
        double[] surprise = residuals(outcome);
        Arrays.setAll(surprise, row -> surprise[row] / propensity[row]);
        int[] actions = promising(log, surprise);
        double lowest = Arrays.stream(outcome).min().orElse(0);
        double[] worst = Arrays.stream(outcome).map(value -> lowest - value).toArray();
        double[] current = ofBaseline.clone();
        BitSet undecided = new BitSet();
        undecided.set(0, log.rows());
        Deque<Learned> list = new ArrayDeque<>();
        String others = Rules.AS_BASELINE;
        for (int round = 0; round < mostRules; round++) {
            Learned best = next(actions, surprise, worst, current, undecided, !list.isEmpty())
                    .orElse(null);
            if (best == null) {
                break;
            }
            Arrays.stream(best.region().rows()).forEach(row -> current[row] = action[row] == best.action() ? 1 : 0);
            if (best.region().conditions().isEmpty()) {
                others = log.space().actions().get(best.action());
                continue;
            }
            Arrays.stream(best.region().rows()).forEach(undecided::clear);
            if (best.onTop()) {
                list.addFirst(best);
            } else {
                list.addLast(best);
            }
        }
        return print(list, others);
    }

    /** Returns whether a row shows that an action was not on offer, so that a check would value it at its worst there. */
    static boolean wasNotOffered(Log log, double[] propensity, int row, int action) {
        return propensity[row] >= CERTAIN && log.space().action()[log.pair()[row]] != action;
    }

    /** @param worst what each row loses if its reward is taken to be the lowest */
    private Optional<Learned> next(
            int[] actions, double[] surprise, double[] worst, double[] current, BitSet undecided, boolean mayOverride) {
        List<Learned> options = new ArrayList<>();
        for (int a : actions) {
            progress.checkpoint();
            double[] gain = new double[log.rows()];
            Arrays.setAll(
                    gain,
                    row -> wasNotOffered(log, propensity, row, a)
                            ? current[row] * worst[row]
                            : ((action[row] == a ? 1 : 0) - current[row]) * surprise[row]);
            RegionSearch search = new RegionSearch(features, gain);
            search.within(undecided.stream().toArray()).ifPresent(region -> options.add(new Learned(region, a, false)));
            if (mayOverride) {
                search.within(IntStream.range(0, log.rows()).toArray())
                        .filter(region -> !region.conditions().isEmpty())
                        .ifPresent(region -> options.add(new Learned(region, a, true)));
            }
        }
        return options.stream()
                .filter(rule -> isCovered(log, propensity, rule.region().rows(), rule.action()))
                .max(Comparator.comparingDouble(Learned::merit));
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

    private Rules print(Collection<Learned> list, String others) {
        Map<String, Rules.Rule> byCondition = new LinkedHashMap<>();
        for (Learned rule : list) {
            Expression when = BinnedFeature.allHold(rule.region().conditions());
            byCondition.putIfAbsent(
                    when.toString(), Rules.Rule.of(when, log.space().actions().get(rule.action())));
        }
        return new Rules(Stream.concat(byCondition.values().stream(), Stream.of(Rules.Rule.of(null, others)))
                .toList());
    }
}
