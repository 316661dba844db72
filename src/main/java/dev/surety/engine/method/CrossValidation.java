package dev.surety.engine.method;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.check.ModelEstimate;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Tally;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Estimates the gain of a method's proposal when it was fitted to the whole log. Each half of the rows judges what the other proposes. */
public final class CrossValidation {

    /** Larger counts are halved by the normal approximation. */
    private static final int MOST_TOSSED = 1000;

    private CrossValidation() {}

    /**
     * Estimates a method's gain by fitting on each half of the log and valuing on the other.
     *
     * @param asTried takes what the log cannot speak of out of a proposal
     */
    public static GainEstimate of(
            Problem problem, MethodOptions options, Solver solver, UnaryOperator<Policy> asTried) {
        List<Sample> halves = halves(requireNonNull(problem.log()));
        Recipe recipe = new Recipe(
                options.method() == Method.AUGMENTED_ROBUST ? Method.ROBUST : options.method(), options.tuning());
        // A half counts twice, so that a cautious method is as bold as on the whole log.
        List<GainEstimate> both = IntStream.range(0, 2)
                .mapToObj(half -> {
                    Policy policy = new Fitter(
                                    problem,
                                    options,
                                    Tally.of(problem, halves.get(half)).times(2))
                            .fit(recipe, solver);
                    return new ModelEstimate(problem, halves.get(1 - half), solver).of(asTried.apply(policy), false);
                })
                .toList();
        // The two errors are far from independent, so their mean is not divided any further.
        return new GainEstimate(
                (both.get(0).candidate() + both.get(1).candidate()) / 2,
                (both.get(0).baseline() + both.get(1).baseline()) / 2,
                () -> (both.get(0).error().getAsDouble() + both.get(1).error().getAsDouble()) / 2);
    }

    private static List<Sample> halves(Log log) {
        SplittableRandom random = new SplittableRandom(log.transitions());
        if (log.isOrdered()) {
            BitSet heads =
                    BitSet.valueOf(random.longs(log.rows() / Long.SIZE + 1L).toArray());
            return List.of(rowsOf(log, heads::get), rowsOf(log, row -> !heads.get(row)));
        }
        long[] first = IntStream.range(0, log.rows())
                .mapToLong(row -> heads(log.weight(row), random))
                .toArray();
        long[] second = IntStream.range(0, log.rows())
                .mapToLong(row -> log.weight(row) - first[row])
                .toArray();
        return Stream.of(first, second)
                .map(count -> rowsOf(
                        new Log(log.space(), log.pair(), log.next(), log.reward(), log.starts(), null, null, count),
                        row -> count[row] > 0))
                .toList();
    }

    private static long heads(long tosses, SplittableRandom random) {
        return tosses <= MOST_TOSSED
                ? random.ints(tosses, 0, 2).sum()
                : Math.round((tosses + Math.sqrt((double) tosses) * random.nextGaussian()) / 2);
    }

    private static Sample rowsOf(Log log, IntPredicate kept) {
        int[] rows = IntStream.range(0, log.rows()).filter(kept).toArray();
        return new Sample(log, rows, 0, rows.length);
    }
}
