package dev.surety.internal.policy;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.policy.RowPolicy.Branch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one policy does on every row of a log. Each row is evaluated once, here. Guardrails, segments and splits then
 * take views of the result, and never ask the policy again.
 */
public final class Choices {
    /** The number of rows between two chances to stop the job. */
    private static final int ROWS_PER_CHECKPOINT = 256;

    private final RowPolicy policy;
    private final boolean readsOnlyState;

    /** The branches of a policy that reads only the state, as far as they have been asked for. */
    private final Map<String, Branch> byState;

    /** Each row's branch, for a policy that reads more than the state and gives whole distributions. */
    private Branch @Nullable [] branches;

    /** Each row's probability of its logged action, for a policy that gives nothing else. */
    private double @Nullable [] scores;

    private Choices(RowPolicy policy, Map<String, Branch> byState) {
        this.policy = policy;
        this.readsOnlyState = policy.readsOnlyState();
        this.byState = byState;
    }

    /**
     * Evaluates the policy on the log.
     *
     * @throws Refusal if the policy cannot decide on some row
     */
    public static Choices of(RowPolicy policy, Log log, Progress progress) {
        Choices choices = new Choices(policy, new HashMap<>());
        if (!choices.readsOnlyState) {
            choices.evaluateRows(log, progress);
        } else if (!(policy instanceof TablePolicy)) {
            log.space().actingStates().forEach(x -> {
                progress.checkpoint();
                choices.inState(log.space().states().get(x));
            });
        }
        return choices;
    }

    private void evaluateRows(Log log, Progress progress) {
        IntFunction<EpisodeSoFar> episodes = EpisodeSoFar.rowsOf(log);
        for (int row = 0; row < log.rows(); row++) {
            if (row % ROWS_PER_CHECKPOINT == 0) {
                progress.checkpoint();
            }
            RowPolicy.Probabilities given = policy.on(episodes.apply(row));
            if (given instanceof Branch branch) {
                branches = branches == null ? new Branch[log.rows()] : branches;
                branches[row] = branch;
            } else {
                scores = scores == null ? new double[log.rows()] : scores;
                scores[row] = ((RowPolicy.OfLoggedAction) given).probability();
            }
        }
    }

    /** Returns the choices on some of the rows, in the order given. */
    public Choices at(int[] rows) {
        Choices some = new Choices(policy, byState);
        Branch[] allBranches = branches;
        double[] allScores = scores;
        some.branches = allBranches == null
                ? null
                : Arrays.stream(rows).mapToObj(row -> allBranches[row]).toArray(Branch[]::new);
        some.scores = allScores == null
                ? null
                : Arrays.stream(rows).mapToDouble(row -> allScores[row]).toArray();
        return some;
    }

    public boolean readsOnlyState() {
        return readsOnlyState;
    }

    /** Returns whether the policy reads the actions or the rewards of its episode's earlier rows. */
    public boolean readsEarlierOutcomes() {
        return policy.readsEarlierOutcomes();
    }

    /** Returns whether the policy is known only by its probability of each logged action, and so has no branches. */
    public boolean isScored() {
        return scores != null;
    }

    /** Returns the branch that the policy takes on a row in that state. The row is ignored if it reads only the state. */
    public Branch branch(String state, int row) {
        return readsOnlyState ? inState(state) : requireNonNull(branches)[row];
    }

    /**
     * Returns the policy's probability of each row's logged action.
     *
     * @param ofBaseline the same for the baseline, which is read only where a rule leaves the choice to it
     */
    public double[] ofLoggedActions(Log log, double[] ofBaseline) {
        if (scores != null) {
            return scores;
        }
        int[] state = log.space().stateOfPairs();
        double[] probability = new double[log.rows()];
        Arrays.setAll(probability, row -> {
            int pair = log.pair()[row];
            Map<String, Double> actions =
                    branch(log.space().states().get(state[pair]), row).actions();
            Double deferred = actions.get(Rules.AS_BASELINE);
            return actions.getOrDefault(log.space().actionName(pair), 0.0)
                    + (deferred == null ? 0 : deferred * ofBaseline[row]);
        });
        return probability;
    }

    private Branch inState(String state) {
        return byState.computeIfAbsent(state, key -> (Branch) policy.on(EpisodeSoFar.inState(key)));
    }
}
