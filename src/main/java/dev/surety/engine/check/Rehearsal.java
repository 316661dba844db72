package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TrainingRows;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.BestGuess;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The training rows, with what planners work out from them. */
public final class Rehearsal {

    private final TrainingRows training;
    private final Tally tally;
    private final UncertainMdp model;
    private final Solver solver;
    private final @Nullable Question released;
    private final Map<Object, Object> shared = new HashMap<>();
    private double ratio;
    private double growth = 1;

    /**
     * What the caller stated.
     *
     * @param digest seeds the draws
     */
    public record Terms(Logging logging, @Nullable Double baselineReturn, String digest) {}

    private Rehearsal(
            TrainingRows training, Tally tally, UncertainMdp model, Solver solver, @Nullable Question released) {
        this.training = training;
        this.tally = tally;
        this.model = model;
        this.solver = solver;
        this.released = released;
        this.ratio = training.testRatio();
    }

    public static Rehearsal of(TrainingRows training, Progress progress) {
        return of(training, null, progress);
    }

    /**
     * Builds a rehearsal for a {@link HeldOutCheck}.
     *
     * @deprecated its problem holds the test rows too. Use {@link #of(TrainingRows, Progress)}
     */
    @Deprecated
    public static Rehearsal of(Problem problem, Sample rows, double ratio, Terms terms, Progress progress) {
        Question question =
                Question.released(problem, terms.logging().statements(), terms.baselineReturn(), terms.digest());
        return of(TrainingRows.released(question, rows, ratio), question, progress);
    }

    private static Rehearsal of(TrainingRows training, @Nullable Question released, Progress progress) {
        Problem problem = training.problem();
        Tally tally = Tally.of(problem, training.rows());
        return new Rehearsal(training, tally, BestGuess.of(problem, tally), Solver.rough(problem, progress), released);
    }

    /**
     * Returns the rehearsal that a log some times this size would have, for forecasts.
     *
     * @param testShare the part of it that would be tested on
     */
    public Rehearsal grown(double factor, double testShare) {
        Rehearsal grown = new Rehearsal(training, tally, model, solver, released);
        grown.ratio = factor * testShare;
        grown.growth = factor;
        return grown;
    }

    public Problem problem() {
        return training.problem();
    }

    public Sample rows() {
        return training.rows();
    }

    public Tally tally() {
        return tally;
    }

    public Solver solver() {
        return solver;
    }

    /** Returns the policy's return in the training part's model. */
    public double value(Policy policy) {
        return solver.estimateReturn(model, policy);
    }

    /** Returns the policy's estimated return, signed and measured from the worst return on that side. */
    double valueAboveFloor(Policy policy, Side side) {
        return side.sign() * value(policy)
                - side.signed(problem().returnRange()).min();
    }

    public TrainingRows training() {
        return training;
    }

    UncertainMdp model() {
        return model;
    }

    /** Returns the expected size of the test part over that of these rows. */
    public double ratio() {
        return ratio;
    }

    /** Returns how many times these rows the plan is for. What they do not show, more of them would. */
    double growth() {
        return growth;
    }

    /** Returns the question in its released form, or null unless this rehearsal was made for a {@link HeldOutCheck}. */
    @Nullable
    Question released() {
        return released;
    }

    /** Returns the result of some work that does not depend on the candidate, and does that work only once. */
    synchronized <T> T once(Class<T> type, Supplier<T> work) {
        Object result = shared.get(type);
        if (result == null) {
            result = work.get();
            shared.put(type, result);
        }
        return type.cast(result);
    }
}
