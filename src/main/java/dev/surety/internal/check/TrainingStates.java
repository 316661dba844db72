package dev.surety.internal.check;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.order.Question;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Restricts a test to the states of its training part, where no table lists the states and only the log does.
 *
 * <p>A plan must not depend on the test part, not even on whether a rare state occurs there. So planners, and the
 * Markov proofs that run their plans, get only the states of the training part. Any other state is OTHER as a
 * successor, and one state without data as an episode's start.
 */
final class TrainingStates {
    private TrainingStates() {}

    /** Returns the states that some rows act in or lead to, and those in which episodes are declared to start. */
    static BitSet shownBy(Problem problem, Sample rows) {
        Log log = rows.log();
        int[] state = log.space().stateOfPairs();
        BitSet shown = new BitSet();
        for (int i = 0; i < rows.size(); i++) {
            shown.set(state[log.pair()[rows.row(i)]]);
            if (log.next()[rows.row(i)] >= 0) {
                shown.set(log.next()[rows.row(i)]);
            }
        }
        if (problem.initial() != null) {
            Arrays.stream(problem.initial().successor()).forEach(shown::set);
        }
        shown.clear(problem.end(), problem.space().size());
        return shown;
    }

    static Restatement only(Question whole, BitSet shown) {
        Space space = whole.problem().space();
        int[] parents =
                IntStream.concat(shown.stream(), IntStream.of(Labels.ABSENT)).toArray();
        int elsewhere = parents.length - 1;
        int[] number = new int[space.size()];
        Arrays.fill(number, Labels.ABSENT);
        IntStream.range(0, elsewhere).forEach(x -> number[parents[x]] = x);
        List<String> names =
                new ArrayList<>(shown.stream().mapToObj(space.states()::get).toList());
        names.add(space.states().unused("elsewhere"));
        int[] state = space.stateOfPairs();
        int other = parents.length + 1;
        return new Restatement(
                whole,
                new Restatement.States(
                        names,
                        parents,
                        row -> shown.get(state[whole.log().pair()[row]])
                                ? number[state[whole.log().pair()[row]]]
                                : elsewhere,
                        x -> shown.get(x) ? number[x] : other));
    }
}
