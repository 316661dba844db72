package dev.surety.engine.proof;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.RandomDraws;
import dev.surety.engine.order.RowOrder;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs both policies on the log itself. It needs Markov states, but no propensities and no model.
 *
 * <p>Each pass gives non-negative runs whose mean is at most the policy's return above the floor, which {@link Bets}
 * then bounds. The baseline is bounded from above in the same way, with negated rewards. The passes' shares of the risk
 * sum to at most 1, so all their bounds hold together, and the best for each policy may be taken.
 *
 * <p>See "REPLAY" in docs/methods.md.
 */
final class ReplayProof {

    /** Each place in a policy's list of passes has draws of its own. */
    private static final List<String> PLACES = List.of("first", "second");

    private final Question question;
    private final Problem problem;
    private final Sample test;
    private final String seed;
    private final BitSet tied;

    ReplayProof(Question question, Sample test, String seed) {
        this.question = question;
        this.problem = question.problem();
        this.test = test;
        this.seed = seed;
        this.tied = tiedRows(question);
    }

    /**
     * Returns the rows whose outcomes are hidden because their times tie. A logger that learned may have seen one tied
     * row's outcome before it decided another, and their order is unknown. So a run that takes such a row is given up,
     * and a pooled pass ends. Leaving them out would be unsound, since an outcome can cause a tie, as when the end of
     * one episode starts the next.
     */
    private static BitSet tiedRows(Question question) {
        boolean matters = question.ordering() == Ordering.BY_TIME && question.states(Question.Statement.LOGGER_ADAPTED);
        return matters ? RowOrder.tiedRows(question.log()) : new BitSet();
    }

    /**
     * Returns the test rows' stacks, less some rows. Starts do not depend on the logger, so they are shuffled even
     * where the rows cannot be.
     */
    private PairStacks stacksWithout(BitSet leftOut) {
        PairStacks stacks = new PairStacks(test, leftOut, tied);
        if (question.ordering() == Ordering.BY_TIME) {
            stacks.shuffleStarts(RandomDraws.of(seed, "starts"));
        }
        return stacks;
    }

    /**
     * Returns a lower bound on the candidate's return, an upper bound on the baseline's, and their difference, which
     * hold jointly at the given risk. A declared baseline return is used as it is.
     */
    ProvenBounds bounds(ReplayPlan plan, Policy candidate, double risk) {
        double[] shares = Stream.concat(plan.candidate().stream(), plan.baseline().stream())
                .mapToDouble(ReplayPlan.Pass::riskShare)
                .toArray();
        double whole = risk / UnsoundPlanException.requireShares(shares, "the shares of the risk");
        Double declared = question.baselineReturn();
        UnsoundPlanException.require(
                declared == null || plan.baseline().isEmpty(), "a declared return is not replayed");
        return ProvenBounds.between(
                bound(plan.candidate(), candidate, Side.LOWER, whole),
                declared != null ? declared : bound(plan.baseline(), problem.baseline(), Side.UPPER, whole));
    }

    private double bound(List<ReplayPlan.Pass> passes, Policy policy, Side side, double risk) {
        UnsoundPlanException.require(passes.size() <= PLACES.size(), "a policy may have " + PLACES.size() + " passes");
        double above = 0;
        for (int i = 0; i < passes.size(); i++) {
            ReplayPlan.Pass pass = passes.get(i);
            RandomDraws draws = RandomDraws.of(seed, "test " + side + " " + PLACES.get(i));
            above = Math.max(above, pass.bets().lowerBound(runs(pass, policy, side, draws), pass.riskShare() * risk));
        }
        Range returns = side.signed(problem.returnRange());
        return side.sign() * returns.clip(Math.nextDown(returns.min() + above)) + 0.0;
    }

    private double[] runs(ReplayPlan.Pass pass, Policy policy, Side side, RandomDraws draws) {
        ReplayPlan.InOrder inOrder = pass.inOrder();
        ReplayPlan.Pooled pooled = pass.pooled();
        UnsoundPlanException.require((inOrder == null) != (pooled == null), "a pass is either in order or pooled");
        return inOrder != null
                ? new OrderedReplay(problem, policy, side, test, stacksWithout(new BitSet()), inOrder, draws)
                        .runs(run -> {})
                : new PooledReplay(problem, policy, side, requireNonNull(pooled), test, this::stacksWithout, draws)
                        .runs();
    }
}
