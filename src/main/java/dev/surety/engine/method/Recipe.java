package dev.surety.engine.method;

import dev.surety.engine.uncertainty.Tally;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** One way to make a candidate. */
record Recipe(Method method, Tuning tuning) {

    /** COVERED's budgets, closest together around its natural 1. */
    private static final double[] BUDGETS = {8, 2, 1, 0.5, 0.25, 0.125, 1 / 32.0};

    /** SPIBB's thresholds, as shares of a typical pair's visits. */
    private static final double[] RARE_SHARES = {0.05, 0.3};

    /** SOFT_SPIBB's budget over the root of a typical pair's visits, which lets such a state move about half its probability. */
    private static final double SOFT_BUDGET = 4;

    /** Returns the recipes that the request allows: its own method, or for AUTO a range from bold to timid. */
    static List<Recipe> allowed(MethodOptions options, Tally tally) {
        Tuning given = options.tuning();
        if (options.method() != Method.AUTO) {
            return List.of(new Recipe(options.method(), given));
        }
        double typical = tally.total()
                / (double) Math.max(
                        1, Arrays.stream(tally.visits()).filter(n -> n > 0).count());
        return Stream.of(
                        DoubleStream.of(BUDGETS).mapToObj(budget -> new Recipe(Method.COVERED, new Tuning(0, budget))),
                        DoubleStream.of(RARE_SHARES)
                                .mapToInt(share -> (int) (share * typical))
                                .distinct()
                                .mapToObj(visits -> new Recipe(Method.SPIBB, new Tuning(visits, 0))),
                        Stream.of(
                                new Recipe(Method.SOFT_SPIBB, new Tuning(0, SOFT_BUDGET / Math.sqrt(typical + 1))),
                                new Recipe(Method.NOMINAL, given)))
                .flatMap(Function.identity())
                .toList();
    }
}
