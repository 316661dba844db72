package dev.surety.engine.method;

import dev.surety.engine.check.Planner;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.BestGuess;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Candidates fitted to some rows, each with an honest estimate of its gain. It sees no other rows. */
public final class Shortlist {

    /** Each fold fits every recipe again, so more would cost time and steady the estimate little. */
    private static final int FOLDS = 3;

    /** How far each of AUTO's candidates is followed, the baseline taking the rest. */
    private static final double[] SHARES = {1, 0.5};

    private final List<Entry> entries;

    /**
     * Holds one candidate with its method and estimated gain.
     *
     * @param gain cross-validated, since a candidate flatters itself on the rows that it was fitted to
     */
    public record Entry(@Nullable Method method, Policy policy, double gain) {}

    /** An entry with the check that suits it best. */
    public record Choice(Entry entry, TestKind kind, Planner.Proposal proposal) {

        public double predictedBound() {
            return entry.gain() - proposal.cost();
        }

        /**
         * Returns whether this choice has the higher predicted bound. Where neither is expected to pass, the best
         * predicted bound is a timid one, so the nearest miss wins instead.
         */
        boolean isBetterThan(Choice other) {
            boolean longShots = predictedBound() <= 0
                    && other.predictedBound() <= 0
                    && Math.max(entry.gain(), other.entry.gain()) > 0;
            return longShots
                    ? entry.gain() * other.proposal.cost() > other.entry.gain() * proposal.cost()
                    : predictedBound() > other.predictedBound();
        }
    }

    private Shortlist(List<Entry> entries) {
        this.entries = entries;
    }

    public static Shortlist of(Rehearsal rehearsal, MethodOptions options) {
        Problem problem = rehearsal.problem();
        Policy uploaded = problem.candidate();
        if (uploaded != null) {
            double gain = rehearsal.value(uploaded) - rehearsal.value(problem.baseline());
            return new Shortlist(
                    uploaded.agreesWith(problem.baseline()) ? List.of() : List.of(new Entry(null, uploaded, gain)));
        }
        Solver solver = rehearsal.solver();
        List<Recipe> recipes = Recipe.allowed(options, rehearsal.tally());
        double[] shares = recipes.size() > 1 ? SHARES : new double[] {1};
        double[][] gains = new double[recipes.size()][shares.length];
        Sample rows = rehearsal.rows();
        for (int fold = 0; fold < FOLDS; fold++) {
            int from = (int) ((long) rows.size() * fold / FOLDS);
            int to = (int) ((long) rows.size() * (fold + 1) / FOLDS);
            Fitter rest =
                    new Fitter(problem, options, Tally.of(problem, rows.slice(0, from), rows.slice(to, rows.size())));
            UncertainMdp judge = BestGuess.of(
                    problem,
                    Tally.of(problem, rows.slice(from, to)),
                    rehearsal.tally().start());
            double base = solver.estimateReturn(judge, problem.baseline());
            IntStream.range(0, recipes.size()).parallel().forEach(i -> {
                Policy policy = rest.fit(recipes.get(i), solver);
                for (int j = 0; j < shares.length; j++) {
                    gains[i][j] += (solver.estimateReturn(judge, mixed(problem, policy, shares[j])) - base) / FOLDS;
                }
            });
        }
        Fitter all = new Fitter(problem, options, rehearsal.tally());
        return new Shortlist(IntStream.range(0, recipes.size())
                .parallel()
                .boxed()
                .flatMap(i -> {
                    Recipe recipe = recipes.get(i);
                    Policy policy = all.fit(recipe, solver);
                    return IntStream.range(0, shares.length)
                            .mapToObj(j -> new Entry(recipe.method(), mixed(problem, policy, shares[j]), gains[i][j]));
                })
                .filter(entry -> !entry.policy().agreesWith(problem.baseline()))
                .toList());
    }

    /**
     * Returns the candidate and test with the best predicted bound, or empty if no entry leaves the baseline. A z-score
     * would favour tiny changes.
     */
    public Optional<Choice> best(Rehearsal rehearsal, List<TestKind> kinds, double risk) {
        return entries.parallelStream()
                .flatMap(entry -> kinds.stream()
                        .map(kind ->
                                new Choice(entry, kind, Planner.of(kind).propose(rehearsal, entry.policy(), risk))))
                .reduce((a, b) -> b.isBetterThan(a) ? b : a);
    }

    private static Policy mixed(Problem problem, Policy policy, double share) {
        return share == 1 ? policy : problem.baseline().mixedWith(policy, share);
    }
}
