package dev.surety.engine.mdp;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;

/**
 * Two policies on only the pairs that either takes. It has no rows, so it shows nothing of a log.
 *
 * @param problem with the candidate, and an empty log
 */
public record Comparison(Problem problem, Policy baseline, Policy candidate) {

    public static Comparison of(Problem whole, Policy candidate) {
        Problem own = whole.with(requireNonNull(whole.log()), candidate).withRows(new int[0]);
        return new Comparison(own, own.baseline(), requireNonNull(own.candidate()));
    }

    public Space space() {
        return problem.space();
    }

    /** Returns the number of one more pair, whose outcomes are the episodes' first states. */
    public int start() {
        return space().pairs();
    }

    /** Returns the discount on what follows the pair. It is 1 for the start, where no time passes. */
    public double discount(int pair) {
        return pair == start() ? 1 : problem.discount();
    }

    /** Returns the candidate's probability less the baseline's. */
    public double change(int pair) {
        return candidate.of(pair) - baseline.of(pair);
    }

    /** Returns the states in which the policies differ. */
    public int[] changedStates() {
        return space().actingStates()
                .filter(x -> !candidate.agreesWith(baseline, x))
                .toArray();
    }

    /** Returns the number here of each pair of a space with the same states, or {@link Labels#ABSENT}. */
    public int[] numbersOf(Space wider) {
        int[] actions = wider.actions().numbersIn(space().actions());
        int[] numbers = wider.stateOfPairs();
        Arrays.setAll(numbers, pair -> space().pair(numbers[pair], actions[wider.action()[pair]]));
        return numbers;
    }
}
