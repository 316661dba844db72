package dev.surety.engine.advice;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Side;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Looks for an action that comes too seldom, where a check counts on its being on offer every time. */
final class SupportScan {

    private final Problem problem;
    private final Policy candidate;
    private final LoggerKnowledge logger;
    private final Log log;
    private final RowSample sample;
    private final PropensityScan weights;
    private final Comparison both;
    private final double[] least;
    private final int[] own;
    private final int[] state;

    SupportScan(Problem problem, Policy candidate, LoggerKnowledge logger, RowSample sample, PropensityScan weights) {
        this.problem = problem;
        this.candidate = candidate;
        this.logger = logger;
        this.log = sample.log;
        this.sample = sample;
        this.weights = weights;
        this.both = Comparison.of(problem, candidate);
        BitSet shown = new BitSet();
        Arrays.stream(log.pair()).forEach(shown::set);
        this.least = logger.leastFor(both, log.space(), shown);
        this.own = both.numbersOf(log.space());
        this.state = log.space().stateOfPairs();
    }

    Optional<PremiseFinding> find(IntPredicate unseen, double falseAlarm) {
        return (logger.least() > 0
                        ? LoggerKnowledge.crowding(problem, candidate, logger.least())
                        : Optional.<String>empty())
                .or(() -> ofPairs(falseAlarm / 2))
                .or(() -> ofWeights(Side.LOWER, unseen, falseAlarm / 4))
                .or(() -> ofWeights(Side.UPPER, unseen, falseAlarm / 4))
                .map(
                        text -> new PremiseFinding(
                                FindingCode.WRONG_PROPENSITIES,
                                text + " So an action seems not to have been on offer every time.",
                                "Put what decided the offer into the state, or use the check IMPORTANCE_SAMPLING, which values what was not on offer at its worst."));
    }

    /**
     * Looks for a pair that is logged too seldom, by Chernoff's bound on each pair's count. In a test of all the
     * weights together, one small state would be lost.
     */
    private Optional<String> ofPairs(double falseAlarm) {
        long[] visits = log.visits();
        double[] rows = new double[log.space().size()];
        IntStream.range(0, visits.length).forEach(pair -> rows[state[pair]] += (double) visits[pair]);
        int[] relied = IntStream.range(0, own.length)
                .filter(pair -> own[pair] != Labels.ABSENT && least[own[pair]] > 0 && both.change(own[pair]) != 0)
                .toArray();
        return Arrays.stream(relied)
                .filter(pair ->
                        rows[state[pair]] * shortfall((double) visits[pair] / rows[state[pair]], least[own[pair]])
                                > Math.log(relied.length / falseAlarm))
                .mapToObj(pair -> "The log takes %s in %s of %s rows, though it should have a chance of %s."
                        .formatted(
                                log.space().describe(pair),
                                Figures.count(visits[pair]),
                                Figures.count((long) rows[state[pair]]),
                                Figures.brief(least[own[pair]])))
                .findFirst();
    }

    /** Returns the divergence of a share from a chance, or 0 unless it is the smaller. */
    private static double shortfall(double share, double chance) {
        return share < chance
                ? (share > 0 ? share * Math.log(share / chance) : 0)
                        + (1 - share) * Math.log((1 - share) / (1 - chance))
                : 0;
    }

    /** Tests the importance weights of the probability that the new policy adds, or of that which it takes away. */
    private Optional<String> ofWeights(Side side, IntPredicate unseen, double falseAlarm) {
        int[] ownState = both.space().stateOfPairs();
        double[] propensity = log.propensity();
        double[] moved = IntStream.range(0, least.length)
                .mapToDouble(p -> least[p] > 0 ? Math.max(0, side.sign() * both.change(p)) : 0)
                .toArray();
        double[] inState = new double[log.space().size()];
        IntStream.range(0, moved.length).forEach(p -> inState[ownState[p]] += moved[p]);
        double largest = IntStream.range(0, moved.length)
                .filter(p -> moved[p] > 0)
                .mapToDouble(p -> moved[p] / inState[ownState[p]] / least[p])
                .max()
                .orElse(1);
        int[] rows = Arrays.stream(sample.rows)
                .filter(unseen)
                .filter(row -> inState[state[log.pair()[row]]] > 0)
                .toArray();
        double[] ofRows = Arrays.stream(rows)
                .mapToDouble(row -> {
                    int pair = log.pair()[row];
                    return own[pair] == Labels.ABSENT
                            ? 0
                            : moved[own[pair]]
                                    / inState[state[pair]]
                                    / (propensity == null ? problem.baseline().of(pair) : propensity[row]);
                })
                .toArray();
        return weights.inAnyBlock(rows, ofRows, -1 / Math.max(1, largest - 1), falseAlarm)
                .map(mean -> "Where the policies differ the weights average " + mean + ", and not 1.");
    }
}
