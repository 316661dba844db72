package dev.surety.internal.search;

import dev.surety.engine.mdp.Progress;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.MethodOptions;
import dev.surety.engine.solve.Solver;
import dev.surety.internal.question.Hypothesis;
import org.jspecify.annotations.Nullable;

/** Reads from a hypothesis what the methods and the solver need. */
final class SearchOptions {
    private SearchOptions() {}

    static MethodOptions of(Hypothesis hypothesis) {
        return of(hypothesis, hypothesis.question().candidate().method());
    }

    static MethodOptions of(Hypothesis hypothesis, Method method) {
        return new MethodOptions(
                method,
                hypothesis.question().options().tuning(),
                hypothesis.question().options().uncertainty(),
                hypothesis.question().risk());
    }

    /** Returns the method that a certificate names when no change was found. There is none for a given candidate. */
    static @Nullable Method usualMethod(Hypothesis hypothesis) {
        Method asked = hypothesis.question().candidate().method();
        return hypothesis.problem().candidate() != null ? null : asked == Method.AUTO ? Method.COVERED : asked;
    }

    /**
     * Returns the solver for a hypothesis. Where returns span less than 1, the tolerance is a share of that span, so
     * that the rewards' unit does not matter.
     */
    static Solver solver(Hypothesis hypothesis, Progress progress) {
        double tolerance = hypothesis.question().options().tolerance();
        double span = hypothesis.problem().returnRange().width();
        return new Solver(span > 0 ? tolerance * Math.min(1, span) : tolerance, progress);
    }
}
