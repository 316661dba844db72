package dev.surety.engine.proof;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Space;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One draw for each episode, whose mean is at most {@code a·return(π) + b·return(B)}, and which never falls below a
 * floor -F. Both hold for any guesses q that were made before the episode.
 *
 * <p>For single decisions let {@code w = a·π + b·B}, and let d be a return's distance from the end of the range that is
 * worst for its action's w. Then {@code Y = Σ w·worst + Σ |w|·d(q) + |w(A)|/μ(A)·(d(r) - d(q))}. Its mean is the wanted
 * one wherever μ > 0. Where μ is not known to be positive, d(q) is 0, which values the action at its worst. Elsewhere
 * d(q) is cut until the last term cannot pass the floor, by what is known of μ beforehand. No logged weight is read for
 * that: the largest may not have come yet.
 *
 * <p>For episodes, {@code Y = (a + b)·q + a·W_π·(G - q) + b·W_B·(G - q)}. An episode is cut off before any step at
 * which a weight could pass {@code F/(hi - lo)}, or an action could lack support. So both weights have the mean 1, and
 * a cut-off return is completed with its worst end. q is the baseline's mean of the guesses in the first state.
 *
 * <p>Here π is the candidate, B the baseline, μ the logger's probability, A the logged action, r its reward, G the
 * return and W an importance weight. See "PAIRED" in docs/methods.md.
 */
public final class PairedDraws {

    private final Comparison comparison;
    private final double[] factors;
    private final Range returns;
    private final double floor;
    private final double[] least;
    private final boolean oneStep;

    // The distance is each pair's d(q). For single decisions, a state's level is the sum of the terms that do not
    // depend on the action. For episodes the level is q, and steepest holds each policy's largest ratio.
    private final double[] distance;
    private final double[] level;
    private final double[][] steepest;

    private final double[] guesses;

    /**
     * This array gives, for each state, what its present terms have added to the guesses. The next gives how far those
     * terms may fall.
     */
    private final double[] shift;

    private double @Nullable [] room;
    private double @Nullable [] added;

    /**
     * Prepares the draws for one set of guesses.
     *
     * @param factors a and b, which are 1 and -1, or 0 and either of those. For single decisions they may be any two of
     *     opposite sign, if the floor is at least the larger size times the range's width
     * @param least for each pair, at most the logger's probability
     * @throws UnsoundPlanException if a guess lies outside the range of returns
     */
    public PairedDraws(
            Comparison comparison, double[] factors, double floor, double[] least, double[] guesses, boolean oneStep) {
        Space space = comparison.space();
        this.comparison = comparison;
        this.factors = factors;
        this.returns = comparison.problem().returnRange();
        this.floor = floor;
        this.least = least;
        this.oneStep = oneStep;
        this.guesses = guesses;
        this.shift = new double[space.size()];
        this.distance = new double[space.pairs()];
        this.level = new double[space.size()];
        this.steepest = new double[2][space.size()];
        UnsoundPlanException.require(
                Arrays.stream(guesses).allMatch(returns::contains), "a guess must lie within the range");
        space.actingStates().forEach(oneStep ? x -> prepareDecision(x, 0) : this::prepareEpisode);
    }

    /** Adds to all the guesses of each single decision what its features say, unless that is null. The sum is clipped to the range. */
    public PairedDraws adding(double @Nullable [] ofRows) {
        added = ofRows;
        return this;
    }

    /** Cuts each guess until the floor holds with no help from the others, so that doubting one pair changes no other's term. */
    public PairedDraws cutApart() {
        Space space = comparison.space();
        room = IntStream.range(0, space.size())
                .mapToDouble(x -> Math.max(
                        0,
                        floor
                                + IntStream.range(space.from(x), space.to(x))
                                        .mapToDouble(this::weight)
                                        .map(returns::leastTimes)
                                        .sum()))
                .toArray();
        space.actingStates().forEach(x -> prepareDecision(x, 0));
        return this;
    }

    /** Returns one draw for each episode that starts among the rows, in their order. */
    public DoubleStream of(Sample rows) {
        Log log = rows.log();
        int[] own = comparison.numbersOf(log.space());
        int[] state = log.space().stateOfPairs();
        return rows.episodeStarts().mapToDouble(start -> {
            int p = own[log.pair()[start]];
            if (!oneStep) {
                return episode(log, start, own, state);
            }
            if (added != null && added[start] != shift[state[log.pair()[start]]]) {
                prepareDecision(state[log.pair()[start]], added[start]);
            }
            double surprise = p < 0 ? 0 : weight(p) * log.reward()[start] - returns.leastTimes(weight(p)) - distance[p];
            return level[state[log.pair()[start]]] + (p < 0 ? 0 : surprise / propensity(log, start, p));
        });
    }

    private double episode(Log log, int start, int[] own, int[] state) {
        double[] weights = factors.clone();
        double total = 0;
        double discount = 1;
        for (int row = start, end = log.episodeEnd(start);
                row < end && mayGoOn(weights, state[log.pair()[row]]);
                row++) {
            int p = own[log.pair()[row]];
            for (int i = 0; i < 2; i++) {
                weights[i] *= p < 0 ? 0 : policy(i).of(p) / propensity(log, row, p);
            }
            total += discount * log.reward()[row];
            discount *= log.next()[row] == Log.END ? 0 : comparison.problem().discount();
        }
        double guess = level[state[log.pair()[start]]];
        Range possible = new Range(
                returns.clip(total + discount * returns.min()), returns.clip(total + discount * returns.max()));
        return (factors[0] + factors[1] - weights[0] - weights[1]) * guess
                + possible.leastTimes(weights[0])
                + possible.leastTimes(weights[1]);
    }

    private boolean mayGoOn(double[] weights, int x) {
        return IntStream.range(0, 2)
                .allMatch(i -> weights[i] == 0 || Math.abs(weights[i]) * steepest[i][x] * returns.width() <= floor);
    }

    private double propensity(Log log, int row, int pair) {
        double[] propensity = log.propensity();
        return propensity == null ? comparison.baseline().of(pair) : propensity[row];
    }

    private Policy policy(int index) {
        return index == 0 ? comparison.candidate() : comparison.baseline();
    }

    private double weight(int pair) {
        return factors[0] * comparison.candidate().of(pair)
                + factors[1] * comparison.baseline().of(pair);
    }

    private double guess(int x, int pair) {
        double guess = Double.isNaN(shift[x]) ? guesses[pair] : returns.clip(guesses[pair] + shift[x]);
        double w = weight(pair);
        return room == null || w == 0 || least[pair] >= 1
                ? guess
                : returns.clip(
                        Math.min(w * guess, returns.leastTimes(w) + room[x] * least[pair] / (1 - least[pair])) / w);
    }

    private void prepareDecision(int x, double extra) {
        Space space = comparison.space();
        shift[x] = extra;
        level[x] = 0;
        double sum = 0;
        double deepest = 0;
        for (int p = space.from(x); p < space.to(x); p++) {
            double w = weight(p);
            level[x] += returns.leastTimes(w);
            distance[p] = Math.min(w * guess(x, p) - returns.leastTimes(w), least[p] * (floor + returns.width()));
            sum += distance[p];
            deepest = Math.max(deepest, distance[p] > 0 ? distance[p] / least[p] : 0);
        }
        double share = deepest > sum ? Math.min(1, Math.max(0, floor + level[x]) / (deepest - sum)) : 1;
        level[x] += share * sum;
        for (int p = space.from(x); p < space.to(x); p++) {
            distance[p] *= share;
        }
    }

    private void prepareEpisode(int x) {
        level[x] = returns.clip(comparison.baseline().mean(x, guesses));
        for (int p = comparison.space().from(x); p < comparison.space().to(x); p++) {
            for (int i = 0; i < 2; i++) {
                steepest[i][x] =
                        Math.max(steepest[i][x], policy(i).of(p) > 0 ? policy(i).of(p) / least[p] : 0);
            }
        }
    }
}
