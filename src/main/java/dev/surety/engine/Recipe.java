package dev.surety.engine;

import dev.surety.engine.mdp.Problem;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.Tuning;
import dev.surety.engine.uncertainty.Tally;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way to make a candidate.
 *
 * @param method absent for a policy trained elsewhere
 */
record Recipe(@Nullable Method method, Tuning tuning) {

    /** What the request allows: its own candidate, its own method, or for AUTO a range from bold to timid. */
    static List<Recipe> allowed(Problem problem, Settings settings, Tally tally) {
        Tuning given = settings.tuning();
        if (problem.candidate() != null || settings.method() != Method.AUTO) {
            return List.of(new Recipe(problem.candidate() == null ? settings.method() : null, given));
        }
        double typical = tally.total()
                / (double) Math.max(
                        1, Arrays.stream(tally.visits()).filter(n -> n > 0).count());
        return Stream.of(
                        DoubleStream.of(8, 2, 1, 0.5, 0.25, 0.125, 1 / 32.0)
                                .mapToObj(budget -> new Recipe(Method.COVERED, new Tuning(0, budget))),
                        DoubleStream.of(0.05, 0.3)
                                .mapToInt(share -> (int) (share * typical))
                                .distinct()
                                .mapToObj(visits -> new Recipe(Method.SPIBB, new Tuning(visits, 0))),
                        Stream.of(
                                new Recipe(Method.SOFT_SPIBB, new Tuning(0, 4 / Math.sqrt(typical + 1))),
                                new Recipe(Method.NOMINAL, given)))
                .flatMap(Function.identity())
                .toList();
    }
}
