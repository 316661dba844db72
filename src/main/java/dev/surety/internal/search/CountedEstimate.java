package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.internal.counts.Moments;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The doubly robust means of counted decisions. Each pair's own mean is its guess, which so many decisions settle. */
final class CountedEstimate {
    private CountedEstimate() {}

    static GainEstimate of(Problem problem, Policy candidate) {
        Log log = requireNonNull(problem.log());
        Policy baseline = problem.baseline();
        int[] state = log.space().stateOfPairs();
        long[] visits = log.visits();
        double[] guesses = new double[visits.length];
        IntStream.range(0, log.rows())
                .forEach(row -> guesses[log.pair()[row]] +=
                        (double) log.weight(row) / (double) visits[log.pair()[row]] * log.reward()[row]);
        double usual = IntStream.range(0, visits.length)
                        .mapToDouble(pair -> (double) visits[pair] * guesses[pair])
                        .sum()
                / (double) log.transitions();
        Arrays.setAll(guesses, pair -> visits[pair] == 0 ? usual : guesses[pair]);
        double[] propensity = log.propensity();
        Moments gain = Moments.NONE;
        Moments kept = Moments.NONE;
        for (int row = 0; row < log.rows(); row++) {
            int pair = log.pair()[row];
            double surprise =
                    (log.reward()[row] - guesses[pair]) / (propensity == null ? baseline.of(pair) : propensity[row]);
            double ofBaseline = baseline.mean(state[pair], guesses) + baseline.of(pair) * surprise;
            kept = kept.plus(Moments.of(ofBaseline, (double) log.weight(row)));
            gain = gain.plus(Moments.of(
                    candidate.mean(state[pair], guesses) + candidate.of(pair) * surprise - ofBaseline,
                    (double) log.weight(row)));
        }
        // A propensity near 0 can make a sum overflow.
        DoubleUnaryOperator withinRange = value -> problem.returnRange().clip(Double.isNaN(value) ? 0 : value);
        double base = withinRange.applyAsDouble(kept.mean());
        double error = Math.sqrt(gain.variance() / gain.count());
        return new GainEstimate(withinRange.applyAsDouble(base + gain.mean()), base, () -> error);
    }
}
