package dev.surety.internal.policy;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.expression.ComputedColumns;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.format.window.WindowFunction;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.text.NaMeaning;
import dev.surety.table.ColumnNames;
import dev.surety.table.Findings;
import dev.surety.table.Value;
import dev.surety.table.ValueColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** The names that a question may read in a log: its state, its features, its scores and its metrics. */
public final class Vocabulary {
    /** This vocabulary serves a model, which has only states. */
    public static final Vocabulary STATE_ONLY = new Vocabulary(Extras.NONE, Map.of(), false, History.MODEL);

    /** The name by which a rule reads the state. */
    public static final String STATE = "state";

    /** The name by which a rule reads the number of earlier rows, unless the state or a feature has it. */
    public static final String STEP = "step";

    public static final String ACTION = "action";
    public static final String REWARD = "reward";

    /** The headers that are taken for the reward where no parameter names it. */
    public static final List<String> REWARD_HEADERS = List.of(REWARD, "rewards", "click");

    private final Extras extras;
    private final History history;
    private final Map<String, String> parameters;
    private final List<String> featureNames;
    private final ColumnNames features;
    private final boolean naIsAState;

    /**
     * Creates the vocabulary of a log.
     *
     * @param parameters the upload parameters that the log was read with
     * @param naIsAState whether a state NA is a label, and not null
     */
    public Vocabulary(Extras extras, Map<String, String> parameters, boolean naIsAState, History history) {
        this.history = history;
        this.naIsAState = naIsAState;
        this.extras = extras;
        this.parameters = parameters;
        this.featureNames = List.copyOf(extras.features().keySet());
        this.features = new ColumnNames(featureNames);
    }

    /** Creates the vocabulary of a log whose earlier rows no rule is to read. */
    public Vocabulary(Extras extras, Map<String, String> parameters, boolean naIsAState) {
        this(extras, parameters, naIsAState, History.UNORDERED);
    }

    /** Returns whether a condition reads the episode so far, in a log with these features and upload parameters. */
    public static boolean readsHistory(Expression condition, List<String> features, Map<String, String> parameters) {
        return !condition.windows().isEmpty()
                || condition.columns().stream()
                        .anyMatch(name ->
                                has(List.of(STEP), name) && !has(features, name) && !names(STATE, parameters, name));
    }

    /** Returns whether a name stands for the state, the action or the reward. One plain column also goes by its own name. */
    private static boolean names(String part, Map<String, String> parameters, String name) {
        String column = parameters.getOrDefault(part, "");
        List<String> binned = Arrays.stream(parameters.getOrDefault("bins", "").split(";", -1))
                .map(bins -> StringUtils.substringBeforeLast(bins, ":"))
                .toList();
        // Any bins at all take the name from the state, as they have in every release.
        boolean asLogged = part.equals(STATE) ? !parameters.containsKey("bins") : !has(binned, column);
        boolean plain = part.equals(REWARD) || (!column.contains(",") && asLogged);
        return has(plain ? List.of(part, column) : List.of(part), name);
    }

    void requireEarlierRows(WindowFunction function, Role role, int rule) {
        if (function == WindowFunction.LEAD) {
            throw role.refusal("%s uses lead, and the next row is not known before the action.", role.condition(rule));
        }
        history.require(role, role.condition(rule) + " uses " + function.symbol());
    }

    /** Returns what a name stands for within {@code times} or {@code lag}. */
    public Source onEarlierRow(String name, Role role, int rule) {
        if (features.find(name).length > 0 && !has(List.of(ACTION, REWARD), name)) {
            return beforeAction(name, role, rule);
        } else if (names(ACTION, parameters, name)) {
            return Source.Fixed.ACTION;
        } else if (!names(REWARD, parameters, name)) {
            return beforeAction(name, role, rule);
        } else if (rewardReadsAhead()) {
            throw role.refusal(
                    "%s reads an earlier reward, which this log takes from the row after it with lead, so it may not have been known in time. Upload the log with what was known in %s.",
                    role.condition(rule), Message.parameter("features"));
        }
        return Source.Fixed.REWARD;
    }

    private boolean rewardReadsAhead() {
        String named = parameters.getOrDefault(REWARD, "").strip();
        return (named.isEmpty() ? REWARD_HEADERS : List.of(named))
                .stream().anyMatch(ComputedColumns.of(parameters)::readsAhead);
    }

    /** Returns what a name stands for on the row that is being decided. */
    public Source beforeAction(String name, Role role, int rule) {
        int[] found = features.find(name);
        if (found.length == 1) {
            return new Source.Feature(
                    featureNames.get(found[0]), requireNonNull(extras.features().get(featureNames.get(found[0]))));
        } else if (found.length == 0 && names(STATE, parameters, name)) {
            return Source.Fixed.STATE;
        } else if (found.length == 0 && has(List.of(STEP), name)) {
            history.require(role, role.condition(rule) + " reads step");
            return Source.Fixed.STEP;
        }
        List<String> outcomes = new ArrayList<>(extras.metrics().keySet());
        Stream.of("reward", "action", "propensity")
                .map(key -> parameters.getOrDefault(key, key))
                .forEach(outcomes::add);
        throw has(outcomes, name)
                ? role.refusal(
                        "%s reads %s, which is not known before the action. Rules read the state and the features, and earlier actions and rewards with lag and times.",
                        role.condition(rule), Findings.quote(name))
                : role.refusal(
                        "%s reads %s, which is neither the state nor a feature. Upload the log with it in %s.%s",
                        role.condition(rule),
                        Findings.quote(name),
                        Message.parameter("features"),
                        featureNames.isEmpty() ? "" : " The features are " + features.listing());
    }

    /** Returns a state as a rule sees it. */
    public Value valueOf(String state) {
        return naIsAState && NaMeaning.isNa(state) ? Value.of(state) : Value.ofLabel(state);
    }

    /** Returns an action as an expression sees it. No action is missing, so one that is spelt like a gap is a label. */
    public static Value valueOfAction(String action) {
        return Value.marksMissing(action) ? Value.of(action) : Value.ofLabel(action);
    }

    ValueColumn score(String name, Role role) {
        return find(extras.scores(), name)
                .orElseThrow(() -> role.refusal(
                        "The %s is in the column %s, which is not among the data's scores. Upload a log with it in %s.",
                        role.noun(), Findings.quote(name), Message.parameter("scores")));
    }

    /** Returns a guardrail's metric, or refuses a name that the log lacks. */
    public ValueColumn metric(String name) {
        List<String> names = List.copyOf(extras.metrics().keySet());
        return find(extras.metrics(), name)
                .orElseThrow(() -> new Refusal(
                        Field.GUARDRAIL_METRIC,
                        "The dataset has no metric %s. Upload the log with it in %s.%s",
                        Findings.quote(name),
                        Message.parameter("metrics"),
                        names.isEmpty() ? "" : " It has " + new ColumnNames(names).listing()));
    }

    private static Optional<ValueColumn> find(Map<String, ValueColumn> columns, String name) {
        List<String> names = List.copyOf(columns.keySet());
        int[] found = new ColumnNames(names).find(name);
        return found.length == 1 ? Optional.ofNullable(columns.get(names.get(found[0]))) : Optional.empty();
    }

    private static boolean has(List<String> names, String name) {
        return new ColumnNames(names).find(name).length > 0;
    }
}
