package dev.surety.engine.check;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.proof.WeightedEpisodes;
import dev.surety.engine.solve.Vectors;
import dev.surety.engine.uncertainty.Moves;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The returns as the checks with propensities see them. The estimated model would be confounded by whatever the state lacks. */
public final class WeightedEstimate {

    /** Keeps a product of ratios finite. */
    private static final double LARGEST_WEIGHT = 1e150;

    private WeightedEstimate() {}

    /**
     * Returns the model's returns, corrected by each step's weighted surprise (Thomas and Brunskill 2016). Weighted
     * returns alone miss the long episodes that few logs hold, and the model alone would be confounded.
     */
    public static GainEstimate ofEpisodes(Problem problem, Sample test, Policy candidate, ModelEstimate model) {
        WeightedEpisodes episodes =
                new WeightedEpisodes(problem, test.log(), test.episodeStarts().toArray());
        double[] ofCandidate = parts(episodes, candidate, model.evaluate(candidate));
        double[] ofBaseline = parts(episodes, problem.baseline(), model.evaluate(problem.baseline()));
        double mean = (Vectors.sum(ofCandidate) - Vectors.sum(ofBaseline)) / ofCandidate.length;
        double error = Math.sqrt(IntStream.range(0, ofCandidate.length)
                .mapToDouble(i -> ofCandidate[i] - ofBaseline[i] - mean)
                .map(deviation -> deviation * deviation)
                .sum());
        return new GainEstimate(
                withinRange(problem.returnRange(), Vectors.sum(ofCandidate)),
                withinRange(problem.returnRange(), Vectors.sum(ofBaseline)),
                // Where no episode has weight, the model's own noise shows in no surprise.
                () -> Math.max(error, model.of(candidate, false).error().getAsDouble()));
    }

    /** Returns the doubly robust means of single decisions. Each half of the rows gives the other its guesses. */
    public static GainEstimate ofDecisions(Problem problem, Sample test, Policy candidate) {
        Comparison both = Comparison.of(problem, candidate);
        Log log = test.log();
        int[] own = both.numbersOf(log.space());
        int[] state = log.space().stateOfPairs();
        double[] propensity = log.propensity();
        List<Sample> halves = List.of(
                test.slice(0, test.size() / 2).asStored(),
                test.slice(test.size() / 2, test.size()).asStored());
        double baseline = 0;
        double gain = 0;
        double squares = 0;
        double count = 0;
        for (int half = 0; half < 2; half++) {
            double[] guesses = new ShrunkMeans(both).refit(Moves.ofReturns(both, halves.get(1 - half)), 0);
            double[] kept = IntStream.range(0, both.space().size())
                    .mapToDouble(x -> both.baseline().mean(x, guesses))
                    .toArray();
            double[] added = IntStream.range(0, kept.length)
                    .mapToDouble(x -> both.candidate().mean(x, guesses) - kept[x])
                    .toArray();
            for (int row : halves.get(half).episodeStarts().toArray()) {
                int pair = log.pair()[row];
                double surprise = own[pair] == Labels.ABSENT
                        ? 0
                        : (log.reward()[row] - guesses[own[pair]])
                                / (propensity == null ? problem.baseline().of(pair) : propensity[row]);
                double draw = added[state[pair]]
                        + (candidate.of(pair) - problem.baseline().of(pair)) * surprise;
                baseline += kept[state[pair]] + problem.baseline().of(pair) * surprise;
                gain += draw;
                squares += draw * draw;
                count++;
            }
        }
        count = Math.max(1, count);
        double error = Math.sqrt(Math.max(0, squares - gain * gain / count)) / count;
        Range returns = problem.returnRange();
        double base = withinRange(returns, baseline / count);
        return new GainEstimate(withinRange(returns, base + gain / count), base, () -> error);
    }

    /** Clips an estimate to the range, with NaN as 0. A propensity near 0 can make a sum overflow. */
    private static double withinRange(Range returns, double value) {
        return returns.clip(Double.isNaN(value) ? 0 : value);
    }

    /** Returns each episode's part of the policy's return. */
    private static double[] parts(WeightedEpisodes episodes, Policy policy, Evaluation model) {
        Log log = episodes.log();
        int[] state = log.space().stateOfPairs();
        double[] totals = totalWeights(episodes, policy);
        return Arrays.stream(episodes.starts())
                .mapToDouble(start -> {
                    double part = model.values()[state[log.pair()[start]]] / episodes.starts().length;
                    double weight = 1;
                    double discount = 1;
                    for (int row = start, end = log.episodeEnd(start); row < end; row++) {
                        weight = times(weight, episodes.ratio(policy, row));
                        if (weight > 0 && log.next()[row] != Log.UNKNOWN) {
                            part += discount
                                    * (weight / totals[row - start])
                                    * model.surprise(episodes.problem(), log, row);
                        }
                        discount *= episodes.problem().discount();
                    }
                    return part;
                })
                .toArray();
    }

    /**
     * Returns the sum of the episodes' importance weights at each step. An episode that is over keeps its last weight.
     */
    private static double[] totalWeights(WeightedEpisodes episodes, Policy policy) {
        Log log = episodes.log();
        int longest = Arrays.stream(episodes.starts())
                .map(start -> log.episodeEnd(start) - start)
                .max()
                .orElse(0);
        double[] running = new double[longest];
        double[] over = new double[longest + 1];
        for (int start : episodes.starts()) {
            double weight = 1;
            int end = log.episodeEnd(start);
            for (int row = start; row < end; row++) {
                weight = times(weight, episodes.ratio(policy, row));
                running[row - start] += weight;
            }
            over[end - start] += weight;
        }
        Arrays.setAll(over, step -> over[step] + (step == 0 ? 0 : over[step - 1]));
        return WeightedEpisodes.sum(running, over);
    }

    private static double times(double weight, double ratio) {
        return Math.min(LARGEST_WEIGHT, weight * ratio);
    }
}
