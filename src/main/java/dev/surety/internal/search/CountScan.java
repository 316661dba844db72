package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.order.Question;
import dev.surety.internal.check.CountedLogger;
import dev.surety.internal.counts.Moments;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Holds large counts against their propensities: in each state, and there within each period and each value of a feature.
 * Ten billion decisions prove a gain of a few parts in a million, and an arm that has lost as few rows gives one. No sample
 * could show that, so this scan reads the counts themselves.
 */
final class CountScan {
    /** One larger weight would drown the evidence of all others. Lowering one is always sound. */
    private static final double LARGEST_WEIGHT = 1e4;

    /** The stake is fitted to the very counts that it judges, which this many nats pay for. */
    private static final double FITTED_STAKE = 2;

    private final Question question;
    private final Log log;
    private final int[] state;
    private final Map<String, IntFunction<Value>> columns;

    private record Group(int state, Value value) {}

    CountScan(Hypothesis hypothesis, Question order) {
        this.question = CountedLogger.of(hypothesis, order)
                .map(logger -> logger.refined().question())
                .orElse(order);
        this.log = question.log();
        this.state = log.space().stateOfPairs();
        this.columns = hypothesis.structure().countedColumns(log);
    }

    Optional<PremiseFinding> find(double falseAlarm) {
        double each = falseAlarm / (columns.size() + 1);
        return strayPair(row -> Value.MISSING, each)
                .map(this::mismatch)
                .or(() -> columns.keySet().stream()
                        .filter(name -> strayPair(requireNonNull(columns.get(name)), each)
                                .isPresent())
                        .findFirst()
                        .map(name -> LoggerScan.finding(new SplitScan.Evidence(name, false), true)));
    }

    /** Returns a pair that comes too often among the rows with one value of a column, or too seldom where the check counts on it. */
    private Optional<Integer> strayPair(IntFunction<Value> column, double falseAlarm) {
        Map<Group, Moments[]> groups = new LinkedHashMap<>();
        double[] propensity = log.propensity();
        Space space = log.space();
        for (int row = 0; row < log.rows(); row++) {
            int pair = log.pair()[row];
            int x = state[pair];
            Moments[] weights = groups.computeIfAbsent(
                    new Group(x, column.apply(row)),
                    key -> Collections.nCopies(space.to(x) - space.from(x), Moments.NONE)
                            .toArray(Moments[]::new));
            double weight =
                    1 / (propensity == null ? question.problem().baseline().of(pair) : propensity[row]);
            weights[pair - space.from(x)] = weights[pair - space.from(x)].plus(
                    Moments.of(Math.min(LARGEST_WEIGHT, weight), (double) log.weight(row)));
        }
        double needed = Math.log(2
                * groups.values().stream()
                        .mapToDouble(weights -> weights.length)
                        .sum()
                / falseAlarm);
        long[] visits = log.visits();
        return groups.entrySet().stream()
                .flatMap(group -> {
                    int from = space.from(group.getKey().state());
                    double decisions = Moments.sum(List.of(group.getValue())).count();
                    return IntStream.range(from, from + group.getValue().length)
                            .filter(pair -> visits[pair] > 0
                                    && evidence(pair, group.getValue()[pair - from], decisions) > needed)
                            .boxed();
                })
                .findFirst();
    }

    /** Returns about minus the logarithm of the chance that a pair's weights stray so far among so many decisions. */
    private double evidence(int pair, Moments weights, double decisions) {
        LoggerKnowledge logger = question.logger();
        double share = weights.count() / decisions;
        if (logger.basis() != LoggerKnowledge.Basis.LEAST) {
            return decisions * divergence(share, logger.table()[pair]);
        }
        Problem problem = question.problem();
        boolean counted = share < logger.least()
                && requireNonNull(problem.candidate()).of(pair)
                        != problem.baseline().of(pair);
        double excess = weights.sum() - decisions;
        double squares = weights.squares() - 2 * weights.sum() + decisions;
        double stake = excess > 0 ? Math.min(0.5, excess / squares) : 0;
        return Math.max(
                counted ? decisions * divergence(share, logger.least()) : 0,
                stake * excess + (stake + Math.log1p(-stake)) * squares - FITTED_STAKE);
    }

    /**
     * Returns the Kullback-Leibler divergence of a share from a chance, in a form that keeps its digits when the two
     * are close.
     */
    private static double divergence(double share, double chance) {
        return (share > 0 ? share * Math.log1p((share - chance) / chance) : 0)
                + (share < 1 ? (1 - share) * Math.log1p((chance - share) / (1 - chance)) : 0);
    }

    private PremiseFinding mismatch(int pair) {
        Space space = log.space();
        long[] visits = log.visits();
        boolean isTable = question.logger().basis() != LoggerKnowledge.Basis.LEAST;
        return new PremiseFinding(
                isTable ? FindingCode.SAMPLE_RATIO_MISMATCH : FindingCode.WRONG_PROPENSITIES,
                "The counts have %s in %s of %s decisions, which its propensity does not allow."
                        .formatted(
                                space.describe(pair),
                                Figures.count(visits[pair]),
                                Figures.count(Arrays.stream(visits, space.from(state[pair]), space.to(state[pair]))
                                        .sum())),
                Message.of(
                                "Find the missing rows. Counts of this size also show a rounded propensity, so export all its digits, or leave it out and use %s.",
                                Field.EVEN_SPLIT)
                        .toString());
    }
}
