package dev.surety.internal.learn;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.policy.Choices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns rules that keep guardrails such as "mail at most a fifth". Putting a price on the guarded outcome cannot do that
 * where most customers gain alike, since it then skips from treating all of them to treating none.
 *
 * <p>The budget goes first to the segments that gain clearly more for their cost than the average row does. What is left
 * goes to the largest gain that fits.
 */
public final class BudgetLearner {
    private static final int MOST_ACTIONS = 4;

    /** The rest of a budget is spent on ordinary rows only if those gain by so many standard errors. */
    private static final double SURE_ERRORS = 2;

    /** A rule that adds less than this share to the gain is not worth reading. */
    private static final double LEAST_ADDED = 0.1;

    /** A further segment goes before ordinary rows only if it is about as likely to be real as not. */
    private static final double LEAST_LATER_PROMISE = 0.4;

    private final RuleLearner scores;
    private final Log log;
    private final Choices baseline;
    private final List<Limit> limits;
    private final Progress progress;

    /**
     * A guardrail on the training rows.
     *
     * @param values each row's outcome, where more is better
     * @param rows its segment
     * @param margin what the mean change on those rows must exceed
     */
    public record Limit(double[] values, BitSet rows, double margin) {}

    /** One action's scores on every row: its gain, and its cost under each limit. */
    private record Option(int action, double[] gain, List<double[]> costs) {}

    private record Step(Option option, SegmentSearch.Segment segment, int[] rows) {}

    public BudgetLearner(RuleLearner scores, Choices baseline, List<Limit> limits, Progress progress) {
        this.scores = scores;
        this.log = scores.log();
        this.baseline = baseline;
        this.limits = limits;
        this.progress = progress;
    }

    /**
     * Learns a list of rules within the budgets. The last rule keeps the baseline, unless the budgets pay for all the
     * rest.
     */
    public Rules learn(double[] outcome, int mostRules) {
        double[] surprise = scores.surprise(outcome);
        List<IntFunction<double[]>> costs = limits.stream().map(this::costsOf).toList();
        List<Option> options = Arrays.stream(RuleLearner.promising(log, surprise))
                .limit(MOST_ACTIONS)
                .mapToObj(action -> new Option(
                        action,
                        scores.gainsOverBaseline(action, outcome, surprise),
                        costs.stream().map(cost -> cost.apply(action)).toList()))
                .toList();
        List<Step> steps = new ArrayList<>();
        BitSet open = new BitSet();
        open.set(0, log.rows());
        while (steps.size() < mostRules && !open.isEmpty()) {
            double gained = steps.stream().mapToDouble(BudgetLearner::gainOf).sum();
            Step next = next(options, steps, open.stream().toArray(), LEAST_ADDED * gained)
                    .orElse(null);
            if (next == null) {
                break;
            }
            steps.add(next);
            Arrays.stream(next.rows()).forEach(open::clear);
        }
        return scores.print(steps.stream()
                .map(step -> new RuleLearner.Learned(
                        step.segment().conditions(), step.option().action()))
                .toList());
    }

    private Optional<Step> next(List<Option> options, List<Step> made, int[] open, double leastGain) {
        Function<Option, SegmentSearch> plain =
                option -> new SegmentSearch(scores.features(), option.gain(), budgets(option, made), open);
        Option usual = options.stream()
                .max(Comparator.comparingDouble(option -> {
                    SegmentSearch.Segment all = plain.apply(option).whole();
                    return all.affordable() * all.gain().sum();
                }))
                .orElseThrow();
        RegionSearch.Total ordinary = RegionSearch.Total.of(usual.gain(), open);
        boolean ordinaryRowsGain = ordinary.lessErrors(SURE_ERRORS) > 0;
        double[] prices = ordinaryRowsGain ? prices(usual, budgets(usual, made), open) : new double[limits.size()];
        Predicate<Step> useful = step -> gainOf(step) > leastGain
                && scores.isCovered(step.rows(), step.option().action());
        double leastPromise = made.isEmpty() ? RuleLearner.LEAST_PROMISE : LEAST_LATER_PROMISE;
        return options.stream()
                .flatMap(option -> step(
                        option,
                        new SegmentSearch(scores.features(), lessPrices(option, prices), budgets(option, made), open),
                        SegmentSearch.Segment::merit,
                        open))
                .filter(useful.and(step -> step.segment().promise() > leastPromise
                        && !(ordinaryRowsGain && step.segment().conditions().isEmpty())))
                .max(Comparator.comparingDouble(step -> step.segment().merit()))
                .or(() -> ordinaryRowsGain
                        ? step(usual, plain.apply(usual), segment -> segment.worth(ordinary.sum() / open.length), open)
                                .filter(useful)
                                .findFirst()
                        : Optional.empty());
    }

    private Stream<Step> step(
            Option option, SegmentSearch search, ToDoubleFunction<SegmentSearch.Segment> merit, int[] open) {
        progress.checkpoint();
        return search.best(merit).map(segment -> new Step(option, segment, segment.rowsAmong(open))).stream();
    }

    private static double gainOf(Step step) {
        return RegionSearch.Total.of(step.option().gain(), step.rows()).sum();
    }

    /** Returns what a unit of each budget gains on an ordinary row. Only the budget that binds most has a price. */
    private static double[] prices(Option usual, List<Budget> budgets, int[] open) {
        double[] prices = new double[budgets.size()];
        List<RegionSearch.Total> costs = budgets.stream()
                .map(budget -> RegionSearch.Total.of(budget.cost(), open))
                .toList();
        IntStream.range(0, prices.length)
                .boxed()
                .filter(i -> costs.get(i).lessErrors(SURE_ERRORS) > 0
                        && budgets.get(i).affordable(costs.get(i)) < 1)
                .min(Comparator.comparingDouble(i -> budgets.get(i).affordable(costs.get(i))))
                .ifPresent(i ->
                        prices[i] = RegionSearch.Total.of(usual.gain(), open).sum()
                                / costs.get(i).sum());
        return prices;
    }

    private static double[] lessPrices(Option option, double[] prices) {
        double[] surplus = option.gain().clone();
        IntStream.range(0, prices.length)
                .forEach(i -> Arrays.setAll(
                        surplus,
                        row -> surplus[row] - prices[i] * option.costs().get(i)[row]));
        return surplus;
    }

    /** Returns what the rules so far have left of each limit. */
    private List<Budget> budgets(Option option, List<Step> made) {
        return IntStream.range(0, limits.size())
                .mapToObj(i -> {
                    List<RegionSearch.Total> spent = made.stream()
                            .map(step ->
                                    RegionSearch.Total.of(step.option().costs().get(i), step.rows()))
                            .toList();
                    return new Budget(
                            option.costs().get(i),
                            -limits.get(i).margin() * limits.get(i).rows().cardinality()
                                    - spent.stream()
                                            .mapToDouble(RegionSearch.Total::sum)
                                            .sum(),
                            spent.stream()
                                    .mapToDouble(RegionSearch.Total::squares)
                                    .sum());
                })
                .toList();
    }

    /**
     * Returns each row's doubly robust cost of changing to an action. Each action's mean is its guess, so a cost that
     * follows from the action alone, as that of a mail does, has no noise.
     */
    private IntFunction<double[]> costsOf(Limit limit) {
        Labels actions = log.space().actions();
        double[] means = new double[actions.size()];
        double[] counts = new double[means.length];
        limit.rows().stream().forEach(row -> {
            int action = scores.actionOf(row);
            means[action] += (limit.values()[row] - means[action]) / ++counts[action];
        });
        if (baseline.isScored()) {
            // An outside model's probabilities of the other actions are unknown, so nothing can be guessed for it.
            Arrays.fill(means, 0);
        }
        double[] rest = new double[log.rows()];
        limit.rows().stream().forEach(row -> rest[row] = limit.values()[row] - means[scores.actionOf(row)]);
        double[] surprise = scores.surprise(rest);
        int[] state = log.space().stateOfPairs();
        double[] usual = new double[log.rows()];
        limit.rows().stream()
                .filter(row -> !baseline.isScored())
                .forEach(row -> baseline.branch(log.space().states().get(state[log.pair()[row]]), row)
                        .actions()
                        .forEach((name, chance) -> usual[row] +=
                                actions.numberOf(name) == Labels.ABSENT ? 0 : chance * means[actions.numberOf(name)]));
        return action -> {
            double[] cost = new double[log.rows()];
            limit.rows().stream()
                    .forEach(row ->
                            cost[row] = usual[row] - means[action] - scores.changeOf(row, action) * surprise[row]);
            return cost;
        };
    }
}
