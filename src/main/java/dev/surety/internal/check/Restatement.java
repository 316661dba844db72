package dev.surety.internal.check;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.order.Question;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A test's rows and policies on other states, each of which stands for one of the old ones. The rows keep their numbers,
 * so the test keeps its order, its split and its seeds.
 */
public final class Restatement {
    private final Question question;

    /** This array gives, for each new pair, the old pair that it stands for, or {@link Labels#ABSENT}. */
    private final int[] parents;

    /** The pairs that the baseline and the candidate take in the state that stands for no old one, if there is one. */
    private final int[] elsewhere;

    /**
     * Says where the rows go.
     *
     * @param names of the new states. END and OTHER follow them
     * @param parents the old state of each. The last may be {@link Labels#ABSENT}: it then stands for all states that
     *     are left out, and its rows take an action that neither policy does, so that no proof reads their outcomes
     * @param ofRow the new state of a row
     * @param ofSuccessor the new state of an old one that a row leads to, or in which episodes are declared to start
     */
    record States(List<String> names, int[] parents, IntUnaryOperator ofRow, IntUnaryOperator ofSuccessor) {}

    Restatement(Question whole, States states) {
        Problem problem = whole.problem();
        Space old = problem.space();
        List<String> extra = Stream.of("as the baseline", "otherwise", "unread")
                .map(old.actions()::unused)
                .toList();
        Space space = spaceOf(problem, states, extra);
        int last = states.parents().length - 1;
        int[] own = extra.stream()
                .mapToInt(name -> space.pair(last, space.actions().numberOf(name)))
                .toArray();
        int[] state = space.stateOfPairs();
        this.parents = IntStream.range(0, state.length)
                .map(pair -> states.parents()[state[pair]] == Labels.ABSENT
                        ? Labels.ABSENT
                        : old.from(states.parents()[state[pair]]) + pair - space.from(state[pair]))
                .toArray();
        // A given candidate may act anywhere. One that is proposed keeps the baseline in the states that it was not
        // shown.
        this.elsewhere = new int[] {own[0], problem.candidate() == null ? own[0] : own[1]};
        Log log = whole.log();
        int[] pairs = new int[log.rows()];
        Arrays.setAll(pairs, row -> {
            int x = states.ofRow().applyAsInt(row);
            return states.parents()[x] == Labels.ABSENT
                    ? own[2]
                    : space.from(x) + log.pair()[row] - old.from(states.parents()[x]);
        });
        int[] next = Arrays.stream(log.next())
                .map(x -> x < 0 ? x : states.ofSuccessor().applyAsInt(x))
                .toArray();
        Transitions initial = problem.initial();
        Policy candidate = problem.candidate();
        LoggerKnowledge logger = whole.logger();
        this.question = whole.restated(
                new Problem(
                        space,
                        new Log(
                                space,
                                pairs,
                                next,
                                log.reward(),
                                log.starts(),
                                log.time(),
                                log.propensity(),
                                log.count()),
                        null,
                        new Policy(space, carried(problem.baseline().probability(), elsewhere[0])),
                        candidate == null ? null : new Policy(space, carried(candidate.probability(), elsewhere[1])),
                        problem.declared(),
                        problem.rewardRange(),
                        problem.returnRange(),
                        initial == null
                                ? null
                                : new Transitions(
                                        initial.first(),
                                        Arrays.stream(initial.successor())
                                                .map(states.ofSuccessor())
                                                .toArray(),
                                        initial.probability())),
                logger.basis() == LoggerKnowledge.Basis.LEAST
                        ? logger
                        : new LoggerKnowledge(logger.basis(), carried(logger.table(), Labels.ABSENT), 0));
    }

    private Restatement(Restatement other, LoggerKnowledge logger) {
        this.question = other.question.restated(other.question.problem(), logger);
        this.parents = other.parents;
        this.elsewhere = other.elsewhere;
    }

    public Question question() {
        return question;
    }

    /** Returns a candidate on the new states. */
    public Policy candidate(Policy old) {
        return new Policy(question.problem().space(), carried(old.probability(), elsewhere[1]));
    }

    Restatement knowing(LoggerKnowledge logger) {
        return new Restatement(this, logger);
    }

    private double[] carried(double[] old, int certain) {
        double[] own = new double[parents.length];
        Arrays.setAll(own, pair -> parents[pair] != Labels.ABSENT ? old[parents[pair]] : pair == certain ? 1 : 0);
        return own;
    }

    private static Space spaceOf(Problem problem, States states, List<String> extra) {
        Space old = problem.space();
        Labels actions = Labels.sorted(Stream.concat(old.actions().names().stream(), extra.stream()));
        int[] action = old.actions().numbersIn(actions);
        Labels named = Labels.of(states.names());
        return Space.of(
                Labels.of(Stream.concat(states.names().stream(), Stream.of(named.unused("end"), named.unused("other")))
                        .toList()),
                actions,
                IntStream.range(0, named.size())
                        .boxed()
                        .flatMapToLong(x -> {
                            int parent = states.parents()[x];
                            IntStream offered = parent == Labels.ABSENT
                                    ? extra.stream().mapToInt(actions::numberOf)
                                    : IntStream.range(old.from(parent), old.to(parent))
                                            .map(pair -> action[old.action()[pair]]);
                            return offered.mapToLong(each -> Space.key(x, each));
                        })
                        .toArray());
    }
}
