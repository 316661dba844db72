package dev.surety.engine.check;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.proof.PairedDraws;
import dev.surety.engine.uncertainty.Moves;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Sets PAIRED's floor and sizes its bets, from the draws that the training part gives. */
final class PairedPlanner implements Planner {

    private static final double[] GAIN = {1, -1};
    private static final int MOST_REHEARSED = 200_000;

    /** The floors that are tried for episodes, in widths of the range. */
    private static final double[] LARGEST_WEIGHTS = {4, 16, 64, 256};

    @Override
    public Proposal propose(Rehearsal rehearsal, Policy candidate, double risk) {
        Comparison both = Comparison.of(rehearsal.problem(), candidate);
        Sample rows = rehearsal
                .rows()
                .slice(0, Math.min(MOST_REHEARSED, rehearsal.rows().size()));
        BitSet shown = new BitSet();
        IntStream.range(0, rehearsal.problem().space().pairs())
                .filter(pair -> rehearsal.tally().visits()[pair] > 0)
                .forEach(shown::set);
        double[] least = rehearsal.training().logger().leastFor(both, rows.log().space(), shown);
        double[] guesses = new ShrunkMeans(both).refit(Moves.ofReturns(both, rows), 0);
        boolean oneStep = rehearsal.training().isOneStep();
        double width = rehearsal.problem().returnRange().width();
        double tested = Math.max(1, rehearsal.ratio() * rehearsal.tally().episodes());
        DoubleStream weights = oneStep
                ? DoubleStream.of(largestWeight(both, least, rehearsal, tested))
                : DoubleStream.of(LARGEST_WEIGHTS);
        return weights.mapToObj(weight -> {
                    double[] draws = new PairedDraws(both, GAIN, weight * width, least, guesses, oneStep)
                            .of(rows)
                            .toArray();
                    double loss = oneStep
                            ? unsupported(both, least, guesses, rehearsal)
                            : shortfall(rehearsal, candidate, draws);
                    Proposal sized = BetSizing.of(rehearsal, draws, weight * width, risk);
                    return new Proposal(sized.plan(), loss + sized.cost());
                })
                .min(Comparator.comparingDouble(Proposal::cost))
                .orElseThrow();
    }

    /**
     * Returns the largest weight to plan for: enough that no guess is cut, unless so deep a floor would hold the stakes
     * down.
     */
    private static double largestWeight(Comparison both, double[] least, Rehearsal rehearsal, double tested) {
        LoggerKnowledge logger = rehearsal.training().logger();
        if (rehearsal.rows().size() == 0) {
            double smallest =
                    Arrays.stream(logger.table()).filter(p -> p > 0).min().orElse(logger.least());
            return smallest > 0 ? Math.min(1 / smallest, 100) : 1;
        }
        // A pair that has not come yet is taken to be like the rarest that has.
        double rarest = Arrays.stream(least)
                .filter(p -> p > 0)
                .min()
                .orElse(Math.max(logger.least(), logger.basis() == LoggerKnowledge.Basis.LEAST ? 0 : 0.25));
        double largest = IntStream.range(0, least.length)
                .mapToDouble(pair ->
                        rarest == 0 ? 0 : Math.abs(both.change(pair)) / (least[pair] > 0 ? least[pair] : rarest))
                .max()
                .orElse(0);
        return Math.max(1, Math.min(largest, Math.max(4, Math.sqrt(tested))));
    }

    /** Returns what is lost by valuing at their worst the actions that the log does not take. */
    private static double unsupported(Comparison both, double[] least, double[] guesses, Rehearsal rehearsal) {
        if (rehearsal.training().logger().basis() == LoggerKnowledge.Basis.LEAST) {
            return 0;
        }
        Transitions start = rehearsal.tally().start();
        Range returns = both.problem().returnRange();
        double loss = 0;
        for (int i = 0; i < start.size(0); i++) {
            int x = start.successor()[i];
            for (int pair = both.space().from(x); pair < both.space().to(x); pair++) {
                double change = least[pair] > 0 ? 0 : both.change(pair);
                loss += start.probability()[i] * (change * guesses[pair] - returns.leastTimes(change));
            }
        }
        // Most of them only have not come yet.
        return loss / (1 + rehearsal.ratio() * rehearsal.growth());
    }

    /** Returns how far the draws' mean falls short of the model's gain, which is how cut-off episodes show. */
    private static double shortfall(Rehearsal rehearsal, Policy candidate, double[] draws) {
        BoundForecast seen = BoundForecast.of(0, draws, draws.length, 1);
        double gain =
                rehearsal.value(candidate) - rehearsal.value(rehearsal.problem().baseline());
        return Math.max(0, gain - seen.mean() - Math.sqrt(seen.variance() / Math.max(1, draws.length)));
    }
}
