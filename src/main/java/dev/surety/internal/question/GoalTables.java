package dev.surety.internal.question;

import static java.util.Objects.requireNonNullElseGet;

import dev.surety.engine.Framing;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.internal.policy.Role;
import dev.surety.internal.question.LogFacts.Trait;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One goal's rows and policies in the form that the proofs take.
 *
 * @param ungrouped as in {@link Episodes}
 * @param unknownRewards as in {@link Episodes}
 */
record GoalTables(Tabulated tables, Problem problem, Log ungrouped, BitSet unknownRewards) {

    /** @param question about that goal alone */
    static GoalTables of(Question question, Policies policies, EvaluatedLog tested, LogFacts facts) {
        Question.Dynamics dynamics = question.dynamics();
        if (dynamics.eachDecision()) {
            EachDecision.admit(tested.baseline(), Role.BASELINE);
            EachDecision.admit(tested.candidate(), Role.CANDIDATE);
        }
        EvaluatedLog rows = (dynamics.eachDecision() ? EachDecision.of(tested) : tested)
                .about(question.goal().outcome());
        double[] reward = rows.log().reward();
        BitSet unknown = IntStream.range(0, reward.length)
                .filter(row -> Double.isNaN(reward[row]))
                .collect(BitSet::new, BitSet::set, BitSet::or);
        if (!unknown.isEmpty()) {
            rows = rows.withReward(withStandIns(reward, question.goal().rewardRange()));
        }

        Tabulated tables = Tabulator.tabulate(question, policies, rows, facts.has(Trait.STATELESS));
        Declarations declared = facts.has(Trait.SINGLE_DECISIONS)
                ? question.declarations().forSingleDecisions()
                : question.declarations();
        Integer horizon = dynamics.horizon();
        if (horizon == null) {
            return new GoalTables(tables, problemOf(tables, declared), rows.log(), unknown);
        }
        if (horizon > 1 && tables.states() != Framing.States.GROUPS) {
            SteppedStates stepped = new SteppedStates(horizon);
            tables = stepped.of(tables);
            declared = stepped.of(declared);
        }
        return new GoalTables(tables, within(dynamics.ahead(), tables, declared), rows.log(), unknown);
    }

    /** The range of returns follows from that of the rewards, so it is no premise of its own. */
    private static Problem within(Horizon horizon, Tabulated tables, Declarations declared) {
        Function<@Nullable Range, Declarations> declaring = returns -> new Declarations(
                horizon.discount(),
                declared.rewardRange(),
                returns,
                declared.initialDistribution(),
                null,
                declared.availableActions());
        Range returns = horizon.returns(requireNonNullElseGet(
                declared.rewardRange(), () -> Range.of(tables.log().reward())));
        Problem problem = problemOf(tables, declaring.apply(returns));
        return new Problem(
                problem.space(),
                problem.log(),
                null,
                problem.baseline(),
                problem.candidate(),
                declaring.apply(null),
                problem.rewardRange(),
                returns,
                problem.initial());
    }

    private static Problem problemOf(Tabulated tables, Declarations declared) {
        return Problem.of(tables.log(), tables.baseline(), tables.candidate(), declared);
    }

    /** Scans and estimates need a number on every row. Each proof that allows unknown rewards values them at their worst. */
    private static double[] withStandIns(double[] reward, @Nullable Range declared) {
        double[] known =
                Arrays.stream(reward).filter(value -> !Double.isNaN(value)).toArray();
        double standIn = declared != null
                ? declared.clip(0)
                : known.length == 0 ? 0 : Range.of(known).clip(0);
        return Arrays.stream(reward)
                .map(value -> Double.isNaN(value) ? standIn : value)
                .toArray();
    }
}
