package dev.surety.internal.question;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Framing;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.scored.Scores;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.EpisodeSoFar;
import dev.surety.internal.policy.Role;
import dev.surety.internal.policy.RowPolicy;
import dev.surety.internal.policy.RowPolicy.Branch;
import dev.surety.internal.policy.Vocabulary;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes the policies' choices on one log out as tables, which is the form that the proofs take. Policies that read
 * only the state keep the log's states. Otherwise the rows are grouped by the branches that the policies take on them,
 * and the groups stand in for states.
 *
 * <p>A rule also acts where the log never went. One more state, without data, in which the two policies differ, stands for all of that, so that no check can take them to agree there. No row leads to that state: a
 * successor that no table lists is OTHER, which the proofs take for many states with values of their own.
 */
final class Tabulator {
    private final Policies policies;
    private final EvaluatedLog rows;
    private final Log log;
    private final Logger logger;

    /** The baseline's choices, the candidate's if there is one, and last the logger's if it has any. */
    private final List<Choices> choices;

    private final List<TableBuilder> tables;
    private final BitSet usedRules = new BitSet();
    private @Nullable String unseen;

    private Tabulator(Logger stated, Policies policies, EvaluatedLog rows) {
        this.policies = policies;
        this.rows = rows;
        this.log = stated instanceof Logger.Scored scored ? withPropensities(rows, scored.role()) : rows.log();
        this.logger = stated instanceof Logger.Scored scored ? scored.rest() : stated;
        this.choices = Stream.of(
                        orStandIn(rows.baseline(), Role.BASELINE),
                        rows.candidate() == null ? null : orStandIn(rows.candidate(), Role.CANDIDATE),
                        rows.logger())
                .filter(Objects::nonNull)
                .toList();
        this.tables = choices.stream().map(each -> new TableBuilder()).toList();
    }

    /**
     * Writes the policies out as tables, on the log's states or on groups of rows.
     *
     * @param stateless whether the log's one state is made up
     */
    static Tabulated tabulate(Question question, Policies policies, EvaluatedLog rows, boolean stateless) {
        Logger logger = question.logger();
        Question.Dynamics dynamics = question.dynamics();
        boolean hasStates = !dynamics.eachDecision()
                && SteppedStates.areWanted(question, policies, rows, stateless)
                && (!stateless || rows.log().isOneStep());
        PolicyDefinition candidate = policies.candidate();
        if (hasStates
                && policies.baseline() instanceof PolicyTable baseline
                && (candidate == null || candidate instanceof PolicyTable)
                && isTabular(logger)) {
            requireTheOneState(baseline.policy(), stateless);
            Policy table = candidate == null ? null : ((PolicyTable) candidate).policy();
            return new Tabulated(
                    rows.log(),
                    baseline.policy(),
                    table,
                    logger,
                    Framing.States.FIXED,
                    null,
                    List.of(),
                    rows.rows().extras().features(),
                    null);
        }
        Tabulator tabulator = new Tabulator(logger, policies, policies.anyScored() ? rows.writtenOut() : rows);
        Set<String> declared = question.dynamics().namedStates();
        if (hasStates && tabulator.readOnlyStates()) {
            return tabulator.byState(stateless, declared);
        }
        Tabulated grouped = tabulator.byGroup(stateless);
        if (!declared.isEmpty()) {
            throw new Refusal(
                    question.dynamics().initialDistribution() != null
                            ? Field.INITIAL_DISTRIBUTION
                            : Field.AVAILABLE_ACTIONS,
                    "These policies are checked on the log's own rows, and not state by state, so this field has no effect. Leave it out.");
        }
        return grouped;
    }

    private static boolean isTabular(Logger logger) {
        return logger instanceof Logger.Column
                || logger instanceof Logger.Baseline
                || (logger instanceof Logger.Known known && known.policy() instanceof PolicyTable);
    }

    private static void requireTheOneState(Policy baseline, boolean stateless) {
        if (stateless && baseline.space().states().numberOf(LoadedLog.ONLY_STATE) == Labels.ABSENT) {
            throw new Refusal(
                    Field.BASELINE,
                    "The baseline is a table of states, and the log was read without any. Name its state's column with %s.",
                    Message.parameter("state"));
        }
    }

    private boolean readOnlyStates() {
        return !policies.anyScored() && choices.stream().allMatch(Choices::readsOnlyState);
    }

    /**
     * Writes the policies out on the log's own states.
     *
     * @param declared states that the question names, which the log may lack
     */
    private Tabulated byState(boolean stateless, Set<String> declared) {
        Policy listing = policies.baseline() instanceof PolicyTable table
                ? table.policy()
                : policies.candidate() instanceof PolicyTable table ? table.policy() : null;
        Set<String> states = new HashSet<>(
                listing != null
                        ? actingIn(listing.space())
                        : log.space().states().names());
        states.addAll(listing != null || stateless ? List.of() : declared);
        // A table's missing row is refused under that table's name.
        states.addAll(actingIn(log.space()));
        states.stream().sorted(Labels.ORDER).forEach(state -> put(state, branches(state, 0)));
        if (policies.differUnseen() && !stateless) {
            addUnseen(states);
        }
        return finish(log, listing != null || stateless ? Framing.States.FIXED : Framing.States.FROM_LOG, null);
    }

    private Tabulated byGroup(boolean stateless) {
        Choices candidate = rows.candidate();
        if (candidate == null) {
            throw new Refusal(
                    Field.CANDIDATE,
                    "Surety cannot propose a policy for this log, because %s. Upload a candidate. Or give the propensities and use the method AUTO, which then learns rules.",
                    readOnlyStates()
                            ? "The episodes have no states"
                            : "the baseline or the logging policy uses features");
        }
        int[] state = log.space().stateOfPairs();
        Map<IntList, Integer> groups = new HashMap<>();
        List<String> labels = new ArrayList<>();
        int[] groupOfRow = new int[log.rows()];
        for (int row = 0; row < log.rows(); row++) {
            int x = state[log.pair()[row]];
            String name = log.space().states().get(x);
            Branch[] branches = branches(name, row);
            int[] key = new int[branches.length + 1];
            Arrays.setAll(key, i -> i < branches.length ? branches[i].number() : x);
            groupOfRow[row] = groups.computeIfAbsent(IntList.of(key), fresh -> {
                String label = labelOf(stateless ? "" : name, branches);
                put(label, branches);
                labels.add(label);
                return labels.size() - 1;
            });
        }
        Scores scores = null;
        if (!policies.isUnchanged()) {
            addUnseen(Set.copyOf(labels));
            if (policies.anyScored()) {
                double[] ofBaseline = rows.ofBaseline();
                scores = new Scores(candidate.ofLoggedActions(log, ofBaseline), ofBaseline);
            }
        }
        return finish(Regrouping.byRow(log, groupOfRow, labels), Framing.States.GROUPS, scores);
    }

    /**
     * Returns a policy's choices, or those of a stand-in. A policy that gives only probabilities has no table. Its
     * stand-in takes an action that the log lacks.
     */
    private Choices orStandIn(Choices own, Role role) {
        if (!own.isScored()) {
            return own;
        }
        Labels actions = log.space().actions();
        Rules standIn = Rules.always(actions.unused((policies.isUnchanged() ? Role.BASELINE : role).noun()));
        return Choices.of(RowPolicy.of(standIn, role, Vocabulary.STATE_ONLY, actions), log, Progress.NONE);
    }

    private static Log withPropensities(EvaluatedLog rows, Role role) {
        double[] scores = requireNonNull(rows.scoredLogger()).ofLoggedActions(rows.log(), new double[0]);
        double[] column = rows.log().propensity();
        for (int row = 0; row < scores.length; row++) {
            if (scores[row] == 0
                    || (column != null
                            && Math.abs(column[row] - scores[row]) > LoggerKnowledge.ROUNDING * scores[row])) {
                throw new Refusal(
                        role == Role.BASELINE ? Field.LOGGED_BY_BASELINE : Field.LOGGING_POLICY,
                        "%s has the score %s, which %s.",
                        StringUtils.capitalize(EpisodeSoFar.describe(row)),
                        Figures.full(scores[row]),
                        scores[row] == 0 ? "an action that was taken cannot have" : "is not its propensity");
            }
        }
        return rows.log().withPropensity(scores);
    }

    private Branch[] branches(String state, int row) {
        Branch[] branches = new Branch[choices.size()];
        Arrays.setAll(branches, i -> choices.get(i).branch(state, row));
        return branches;
    }

    private static String labelOf(String state, Branch[] branches) {
        String[] parts = Stream.concat(Stream.of(state), Arrays.stream(branches).map(Branch::name))
                .filter(part -> !part.isEmpty())
                .toArray(String[]::new);
        return parts.length == 0 ? LoadedLog.ONLY_STATE : Labels.join(parts);
    }

    private void put(String state, Branch[] branches) {
        for (int i = 0; i < branches.length; i++) {
            tables.get(i).put(state, branches[i].actions(), branches[0].actions());
        }
        if (policies.candidate() instanceof Rules) {
            usedRules.set(branches[1].number());
        }
    }

    private void addUnseen(Set<String> states) {
        unseen = Labels.sorted(Stream.concat(states.stream(), log.space().states().names().stream()))
                .unused("unseen");
        Labels actions = log.space().actions();
        tables.get(0).put(unseen, Map.of(actions.get(0), 1.0), Map.of());
        tables.get(1)
                .put(unseen, Map.of(actions.size() > 1 ? actions.get(1) : actions.unused("another"), 1.0), Map.of());
    }

    private Tabulated finish(Log own, Framing.States states, @Nullable Scores scores) {
        int idle = usedRules.nextClearBit(0);
        List<String> warnings = policies.candidate() instanceof Rules rules
                        && idle < rules.list().size() - 1
                ? List.of("Rule %d of the new policy decides nowhere in this log. Check its spelling and its units."
                        .formatted(idle + 1))
                : List.of();
        return new Tabulated(
                own,
                tables.get(0).build(),
                rows.candidate() == null ? null : tables.get(1).build(),
                rows.logger() == null
                        ? logger
                        : new Logger.Known(
                                new PolicyTable(tables.get(tables.size() - 1).build())),
                states,
                scores,
                warnings,
                rows.rows().extras().features(),
                unseen);
    }

    private static List<String> actingIn(Space space) {
        return space.actingStates().mapToObj(space.states()::get).toList();
    }
}
