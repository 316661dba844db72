package dev.surety.internal.policy;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.Rules;
import dev.surety.table.FormulaException;
import dev.surety.table.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A list of rules, of which the first that holds decides. Each rule is a branch.
 *
 * <p>Rules with a memory keep it from one call to the next, so a row costs the same however long its episode is, as long as the rows
 * come in their order. Any other order gives the same answers. Such a policy serves one thread at a time.
 */
final class RulePolicy implements RowPolicy {
    private final Role role;
    private final Vocabulary names;
    private final List<Condition> conditions = new ArrayList<>();
    private final List<Branch> branches = new ArrayList<>();

    /**
     * Lists every source that any condition reads. Hundreds of rules may read the same few columns, so each is fetched
     * once.
     */
    private final List<Source> sources = new ArrayList<>();

    private final boolean hasMemory;

    /** The decision up to which the conditions remember their episode. */
    private @Nullable EpisodeSoFar remembered;

    RulePolicy(Rules policy, Role role, Vocabulary names) {
        this.role = role;
        this.names = names;
        if (policy.defers() && role != Role.CANDIDATE) {
            throw role.refusal("The %s has a rule without an action, which only a new policy may have.", role.noun());
        }
        List<Rules.Rule> rules = policy.list();
        for (Rules.Rule rule : rules.subList(0, rules.size() - 1)) {
            conditions.add(new Condition(requireNonNull(rule.when()), names, role, conditions.size(), this::placeOf));
        }
        this.hasMemory = conditions.stream().anyMatch(Condition::hasMemory);
        for (int rule = 0; rule < rules.size(); rule++) {
            String name = readsOnlyState() ? "" : role.noun() + "'s rule " + (rule + 1);
            branches.add(new Branch(rule, name, rules.get(rule).actions()));
        }
    }

    @Override
    public boolean readsOnlyState() {
        return !hasMemory && sources.stream().allMatch(Source.Fixed.STATE::equals);
    }

    @Override
    public boolean readsEarlierOutcomes() {
        return sources.contains(Source.Fixed.ACTION) || sources.contains(Source.Fixed.REWARD);
    }

    @Override
    public Branch on(EpisodeSoFar episode) {
        if (hasMemory) {
            catchUp(episode);
        }
        Value[] values = valuesOn(episode, null);
        int rule = 0;
        try {
            while (rule < conditions.size() && !conditions.get(rule).holds(values)) {
                rule++;
            }
        } catch (FormulaException e) {
            throw failure(rule, episode, e);
        }
        return branches.get(rule);
    }

    private void catchUp(EpisodeSoFar episode) {
        Deque<EpisodeSoFar.Earlier> missed = new ArrayDeque<>(1);
        EpisodeSoFar at = episode;
        while (!at.isSameRowAs(remembered)) {
            Optional<EpisodeSoFar.Earlier> previous = at.previous();
            if (previous.isEmpty()) {
                conditions.forEach(Condition::beginEpisode);
                break;
            }
            missed.push(previous.get());
            at = previous.get().known();
        }
        // A failure part of the way must not leave a memory that looks whole.
        remembered = null;
        missed.forEach(this::remember);
        remembered = episode;
    }

    private void remember(EpisodeSoFar.Earlier row) {
        Value[] values = valuesOn(row.known(), row);
        for (int rule = 0; rule < conditions.size(); rule++) {
            try {
                conditions.get(rule).remember(values);
            } catch (FormulaException e) {
                throw failure(rule, row.known(), e);
            }
        }
    }

    /**
     * Returns the value of each source for one decision.
     *
     * @param outcome what came of the decision, or null for the one that is being made
     */
    private Value[] valuesOn(EpisodeSoFar known, EpisodeSoFar.@Nullable Earlier outcome) {
        Value[] values = new Value[sources.size()];
        Arrays.setAll(values, place -> {
            Source source = sources.get(place);
            if (source instanceof Source.Feature feature) {
                return known.valueOf(feature.column());
            }
            return switch ((Source.Fixed) source) {
                case STATE -> names.valueOf(known.state());
                case STEP -> Value.of(known.step());
                case ACTION -> outcome == null ? Value.MISSING : Vocabulary.valueOfAction(outcome.action());
                case REWARD -> outcome == null ? Value.MISSING : Value.of(outcome.reward());
            };
        });
        return values;
    }

    private Refusal failure(int rule, EpisodeSoFar episode, FormulaException cause) {
        return role.refusal("%s fails %s. %s", role.condition(rule), episode.place(), cause.sentence());
    }

    private int placeOf(Source source) {
        if (!sources.contains(source)) {
            sources.add(source);
        }
        return sources.indexOf(source);
    }
}
