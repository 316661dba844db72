package dev.surety.internal.question;

import static java.util.Objects.requireNonNullElseGet;

import dev.surety.engine.Framing;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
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
 * @param arms as in {@link Episodes}
 */
record GoalTables(
        Tabulated tables,
        Problem problem,
        Log ungrouped,
        BitSet unknownRewards,
        @Nullable Arms arms) {

    /**
     * Builds the tables on which one goal is tested.
     *
     * @param question about that goal alone
     */
    static GoalTables of(Question question, Policies policies, EvaluatedLog tested, LogFacts facts) {
        Question.Dynamics dynamics = question.dynamics();
        if (dynamics.eachDecision()) {
            EachDecision.admit(
                    policies.baseline(),
                    tested.baseline(),
                    Role.BASELINE,
                    tested.rows().extras(),
                    facts.parameters());
            EachDecision.admit(
                    policies.candidate(),
                    tested.candidate(),
                    Role.CANDIDATE,
                    tested.rows().extras(),
                    facts.parameters());
        }
        boolean rollout = question.logger() instanceof Logger.Rollout;
        EvaluatedLog rows = (dynamics.eachDecision() ? EachDecision.of(tested) : rollout ? tested.writtenOut() : tested)
                .about(question.goal().outcome());
        double[] reward = rows.log().reward();
        BitSet unknown = IntStream.range(0, reward.length)
                .filter(row -> Double.isNaN(reward[row]))
                .collect(BitSet::new, BitSet::set, BitSet::or);
        if (!unknown.isEmpty()) {
            rows = rows.withReward(withStandIns(reward, question.goal().rewardRange()));
        }

        Declarations declared = facts.has(Trait.SINGLE_DECISIONS)
                ? question.declarations().forSingleDecisions()
                : question.declarations();
        Integer horizon = dynamics.horizon();
        if (question.logger() instanceof Logger.Rollout arms) {
            // The ranges need no policy, so any table on the log's states will do.
            Log log = rows.log();
            Policy any = new Policy(log.space(), new double[log.space().pairs()]);
            Function<Declarations, Problem> problem = own -> Problem.of(log, any, null, own);
            return new Rollout(
                            question,
                            rows,
                            horizon == null
                                    ? problem.apply(declared)
                                    : within(dynamics.ahead(), log, declared, problem),
                            unknown)
                    .tables(arms.share());
        }
        Tabulated tables = Tabulator.tabulate(question, policies, rows, facts.has(Trait.STATELESS));
        if (horizon == null) {
            return new GoalTables(tables, problemOf(tables, declared), rows.log(), unknown, null);
        }
        if (horizon > 1 && tables.states() != Framing.States.GROUPS) {
            SteppedStates stepped = new SteppedStates(horizon);
            tables = stepped.of(tables);
            declared = stepped.of(declared);
        }
        Tabulated last = tables;
        return new GoalTables(
                tables,
                within(dynamics.ahead(), tables.log(), declared, own -> problemOf(last, own)),
                rows.log(),
                unknown,
                null);
    }

    /** Returns a ratio's denominator on the same rows as its numerator, or null if the goal is no ratio. */
    static Ratio.@Nullable Denominator denominator(
            Question question, Policies policies, EvaluatedLog tested, LogFacts facts, GoalTables numerator) {
        Goal.Outcome outcome = question.goal().outcome();
        Ratio per = outcome.per();
        if (per == null) {
            return null;
        }
        Ratio.admit(question, numerator);
        try {
            GoalTables own = of(
                    question.about(new Goal(
                            new Goal.Outcome(per.metric(), false, outcome.segment()),
                            new Margin.Absolute(0),
                            per.range(),
                            null,
                            null)),
                    policies,
                    tested,
                    facts);
            Ratio.admit(question, own);
            return new Ratio.Denominator(
                    own.problem(), own.arms() == null ? null : own.arms().returns());
        } catch (Refusal refusal) {
            throw new Refusal(Field.PER.path(), refusal.explanation());
        }
    }

    /**
     * Builds the problem under a horizon. The range of returns follows from that of the rewards, so it is no premise of
     * its own.
     */
    private static Problem within(
            Horizon horizon, Log log, Declarations declared, Function<Declarations, Problem> problemOf) {
        Function<@Nullable Range, Declarations> declaring = returns -> new Declarations(
                horizon.discount(),
                declared.rewardRange(),
                returns,
                declared.initialDistribution(),
                null,
                declared.availableActions());
        Range returns = horizon.returns(requireNonNullElseGet(declared.rewardRange(), () -> Range.of(log.reward())));
        Problem problem = problemOf.apply(declaring.apply(returns));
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
