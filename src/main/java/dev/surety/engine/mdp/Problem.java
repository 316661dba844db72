package dev.surety.engine.mdp;

import static java.util.Objects.requireNonNull;

import dev.surety.internal.message.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data and the policies on one space, with the ranges settled.
 *
 * <p>For a log the states are the baseline's, then END, then OTHER, which stands for every state that the baseline does
 * not list. They are never read from the log, which may have missed the state that matters.
 *
 * @param candidate a policy trained elsewhere
 * @param returnRange bounds every realised return, from any state onward
 * @param initial one row, or null where the log's episodes must show it
 */
public record Problem(
        Space space,
        @Nullable Log log,
        @Nullable Model model,
        Policy baseline,
        @Nullable Policy candidate,
        Declarations declared,
        Range rewardRange,
        Range returnRange,
        @Nullable Transitions initial) {

    private static final String BASELINE = Field.BASELINE.path();
    private static final String CANDIDATE = Field.CANDIDATE.path();

    public static Problem of(Log log, Policy baseline, @Nullable Policy candidate, Declarations declared) {
        Labels listed = listedStates(baseline);
        requireListed(
                log.space(),
                listed,
                BASELINE,
                "The baseline has no row for state \"%s\", in which the log acts%s. Add one.");
        List<Space> parts = new ArrayList<>(List.of(baseline.space(), log.space()));
        if (candidate != null) {
            requireListed(
                    candidate.space(),
                    listed,
                    CANDIDATE,
                    "The candidate has a row for state \"%s\", which the baseline does not list%s. "
                            + "Remove the row, or add the state to the baseline.");
            parts.add(candidate.space());
        }
        Space space = union(listed, parts);
        int other = space.size() - 1;
        Log aligned = log.on(
                space,
                Arrays.stream(log.space().states().numbersIn(listed))
                        .map(x -> x == Labels.ABSENT ? other : x)
                        .toArray());
        Range rewards = Ranges.rewards(declared, log);
        Range returns = Ranges.returns(declared, rewards, true);
        Ranges.requireConsistent(declared, returns, log);
        return new Problem(
                space,
                aligned,
                null,
                baseline.on(space, BASELINE),
                candidate == null ? null : candidate.on(space, CANDIDATE),
                declared,
                rewards,
                returns,
                Starts.forLog(declared, aligned));
    }

    public static Problem of(Model model, Policy baseline, @Nullable Policy candidate, Declarations declared) {
        Space space = model.space();
        Range rewards = Ranges.rewards(declared, model);
        Range returns = Ranges.returns(declared, rewards, space.actingStates().count() < space.size());
        Ranges.requireConsistent(declared, returns, model);
        if (candidate != null) {
            requireListed(
                    candidate.space(),
                    space.states(),
                    CANDIDATE,
                    "The candidate has a row for state \"%s\", which the model lacks%s. Remove the row.");
        }
        return new Problem(
                space,
                null,
                model,
                baseline.on(space, BASELINE),
                candidate == null ? null : candidate.on(space, CANDIDATE),
                declared,
                rewards,
                returns,
                Starts.forModel(declared, space));
    }

    public double discount() {
        return declared.discount();
    }

    /** Returns the terminal state of a log. */
    public int end() {
        return space.size() - 2;
    }

    /** Returns the state OTHER of a log, or {@link Labels#ABSENT} for a model. */
    public int other() {
        return log == null ? Labels.ABSENT : space.size() - 1;
    }

    private static Labels listedStates(Policy policy) {
        return Labels.sorted(
                policy.space().actingStates().mapToObj(policy.space().states()::get));
    }

    private static Space union(Labels listed, List<Space> parts) {
        Labels states = Labels.of(
                Stream.concat(listed.names().stream(), Stream.of(listed.unused("end"), listed.unused("other")))
                        .toList());
        Labels actions = Labels.sorted(parts.stream().flatMap(part -> part.actions().names().stream()));
        return Space.of(
                states,
                actions,
                parts.stream()
                        .flatMapToLong(part -> Arrays.stream(part.keysIn(states, actions)))
                        .toArray());
    }

    private static void requireListed(Space space, Labels listed, String field, String message) {
        List<String> missing = space.actingStates()
                .mapToObj(space.states()::get)
                .filter(state -> listed.numberOf(state) == Labels.ABSENT)
                .toList();
        if (!missing.isEmpty()) {
            String more = missing.size() == 1 ? "" : " (one of " + missing.size() + " such states)";
            throw new Refusal(field, message.formatted(missing.get(0), more));
        }
    }

    /**
     * Returns a copy with only some rows of the log, in rising order, and only the pairs that those rows or the
     * policies take.
     */
    public Problem withRows(int[] rows) {
        Log whole = requireNonNull(log);
        BitSet taken = new BitSet();
        Arrays.stream(rows).forEach(row -> taken.set(whole.pair()[row]));
        int[] pairs = IntStream.range(0, space.pairs())
                .filter(pair ->
                        taken.get(pair) || baseline.of(pair) > 0 || (candidate != null && candidate.of(pair) > 0))
                .toArray();
        Space own = space.only(pairs);
        return new Problem(
                own,
                whole.only(rows, own, pairs),
                null,
                baseline.only(own, pairs),
                candidate == null ? null : candidate.only(own, pairs),
                declared,
                rewardRange,
                returnRange,
                initial);
    }

    /** Returns this problem with another log and candidate, both on the same space. */
    public Problem with(Log otherLog, @Nullable Policy otherCandidate) {
        return new Problem(
                space, otherLog, null, baseline, otherCandidate, declared, rewardRange, returnRange, initial);
    }

    /** Returns whether an episode's return is its first reward. */
    public boolean isOneStep() {
        return log != null && (discount() == 0 || log.isOneStep());
    }
}
