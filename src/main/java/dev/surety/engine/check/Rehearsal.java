package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.BestGuess;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All that a check may know when it plans its test: the training part, and how much larger the test part will be. */
public final class Rehearsal {

    private final Problem problem;
    private final Sample rows;
    private final Tally tally;
    private final UncertainMdp model;
    private final double ratio;
    private final Terms terms;
    private final Solver solver;
    private double growth = 1;
    private final Map<Object, Object> shared = new HashMap<>();

    /**
     * What the caller stated.
     *
     * @param digest seeds the draws
     */
    public record Terms(Logging logging, @Nullable Double baselineReturn, String digest) {}

    private Rehearsal(
            Problem problem, Sample rows, Tally tally, UncertainMdp model, double ratio, Terms terms, Solver solver) {
        this.problem = problem;
        this.rows = rows;
        this.tally = tally;
        this.model = model;
        this.ratio = ratio;
        this.terms = terms;
        this.solver = solver;
    }

    public static Rehearsal of(Problem problem, Sample rows, double ratio, Terms terms, Progress progress) {
        Tally tally = Tally.of(problem, rows);
        return new Rehearsal(
                problem, rows, tally, BestGuess.of(problem, tally), ratio, terms, Solver.rough(problem, progress));
    }

    /**
     * What a log some times this size would face, for forecasts.
     *
     * @param testShare the part of it that would be tested on
     */
    public Rehearsal grown(double factor, double testShare) {
        Rehearsal grown = new Rehearsal(problem, rows, tally, model, factor * testShare, terms, solver);
        grown.growth = factor;
        return grown;
    }

    /** How many times these rows the plan is for. What they do not show, more of them would. */
    double growth() {
        return growth;
    }

    public Problem problem() {
        return problem;
    }

    public Sample rows() {
        return rows;
    }

    public Tally tally() {
        return tally;
    }

    public Solver solver() {
        return solver;
    }

    /** The policy's return in the training part's model. */
    public double value(Policy policy) {
        return solver.estimateReturn(model, policy);
    }

    UncertainMdp model() {
        return model;
    }

    double ratio() {
        return ratio;
    }

    Terms terms() {
        return terms;
    }

    /** Work that does not depend on the candidate is done once. */
    synchronized <T> T once(Class<T> type, Supplier<T> work) {
        Object result = shared.get(type);
        if (result == null) {
            result = work.get();
            shared.put(type, result);
        }
        return type.cast(result);
    }
}
