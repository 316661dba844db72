package dev.surety.internal.export;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.export.Language.Gaps;
import dev.surety.internal.expression.ComputedColumns;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.expression.Node;
import dev.surety.internal.expression.Operator;
import dev.surety.internal.format.window.WindowFunction;
import dev.surety.internal.ingest.Bins;
import dev.surety.internal.policy.Role;
import dev.surety.internal.policy.Source;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.internal.text.NaMeaning;
import dev.surety.table.ColumnNames;
import dev.surety.table.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Builds a deployment's conditions in another language, and follows each name in them back to the team's own columns. */
final class Translator<V> {
    private static final int MOST_STATES = 50_000;

    private final Language<V> language;
    private final SourceColumns columns;
    private final Vocabulary names;
    private final ComputedColumns computed;
    private final Map<Integer, V> computedValues = new HashMap<>();
    private final List<Expression> conditions;

    /**
     * One way for a policy to decide. The first whose condition holds does, and the last has none.
     *
     * @param actions each one's probability. {@link Rules#AS_BASELINE} stands where the policy does not decide
     */
    record Branch<V>(@Nullable V when, SortedMap<String, Double> actions) {}

    /**
     * Creates a translator into one language.
     *
     * @param conditions all that will be translated
     */
    Translator(Language<V> language, SourceColumns columns, List<Expression> conditions) {
        this.language = language;
        this.columns = columns;
        this.names = columns.vocabulary();
        this.computed = ComputedColumns.of(columns.parameters());
        this.conditions =
                Stream.concat(conditions.stream(), computed.formulas().stream()).toList();
    }

    List<Branch<V>> branches(PolicyDefinition policy, Role role) {
        if (policy instanceof PolicyTable table) {
            return branches(table);
        }
        List<Branch<V>> branches = new ArrayList<>();
        for (Rules.Rule rule : ((Rules) policy).list()) {
            Expression when = rule.when();
            int place = branches.size();
            branches.add(new Branch<>(
                    when == null
                            ? null
                            : new ExpressionTranslator<>(
                                            language, false, (name, inWindow) -> inRule(name, inWindow, role, place))
                                    .translate(when),
                    rule.actions()));
        }
        return branches;
    }

    /** Returns the label that some columns make together, such as a unit's name. */
    V labelOf(List<String> parts) {
        return language.label(
                parts.stream().map(this::column).toList(), Collections.nCopies(parts.size(), flagsAmong(List.of())));
    }

    boolean isComputed(String name) {
        return computed.placeOf(name, computed.names().size()) >= 0;
    }

    /** Returns a column of the file, or a computed one, in which no word marks a gap. */
    V column(String name) {
        return column(name, computed.names().size(), Gaps.NONE);
    }

    /** States that act alike share a branch. Where a table has no row, the live system goes on deciding. */
    private List<Branch<V>> branches(PolicyTable table) {
        Map<String, SortedMap<String, Double>> rows = ExploringLogger.rowsOf(table);
        List<String> parts = columns.of(Vocabulary.STATE);
        if (rows.size() > MOST_STATES) {
            throw new Refusal(
                    "format",
                    "The table has more than %s states. Load its /content into the database, and join it."
                            .formatted(Figures.count(MOST_STATES)));
        } else if (!columns.someStates().isEmpty()
                && rows.keySet().stream()
                        .noneMatch(state -> parts.isEmpty()
                                ? state.equals(LoadedLog.ONLY_STATE)
                                : partsOf(state).size() == parts.size())) {
            throw new Refusal(
                    "datasetId",
                    "The table's states are not made of this dataset's columns, so no row would find its state.");
        }
        V state = label(parts, List.copyOf(rows.keySet()));
        Map<SortedMap<String, Double>, List<V>> alike = new LinkedHashMap<>();
        rows.forEach((name, actions) ->
                alike.computeIfAbsent(actions, key -> new ArrayList<>()).add(language.literal(Value.of(name))));
        List<Branch<V>> branches = new ArrayList<>();
        alike.forEach((actions, states) -> branches.add(new Branch<>(language.isIn(state, states), actions)));
        branches.add(new Branch<>(null, Rules.Rule.of(null, Rules.AS_BASELINE).actions()));
        return branches;
    }

    private V inRule(String name, boolean inWindow, Role role, int rule) {
        Source source;
        try {
            source = inWindow ? names.onEarlierRow(name, role, rule) : names.beforeAction(name, role, rule);
        } catch (Refusal e) {
            throw new Refusal("datasetId", requireNonNull(e.getMessage()));
        }
        if (source instanceof Source.Feature feature) {
            return language.asFeature(column(feature.name(), computed.names().size(), null));
        }
        return switch ((Source.Fixed) source) {
            case STATE -> mapped(Vocabulary.STATE, columns.naIsLabel() ? Gaps.ALL_BUT_NA : Gaps.ALL);
            case STEP -> step();
            case ACTION -> mapped(Vocabulary.ACTION, Gaps.NONE);
            case REWARD ->
                language.arithmetic(
                        Operator.ADD,
                        column(
                                columns.headers().getOrDefault(Vocabulary.REWARD, Vocabulary.REWARD),
                                computed.names().size(),
                                Gaps.ALL),
                        language.literal(Value.FALSE));
        };
    }

    /** Returns the state or the action as a rule reads it. */
    private V mapped(String parameter, Gaps gaps) {
        List<String> parts = columns.of(parameter);
        return parts.size() == 1 && binsOf(parts.get(0)).isEmpty() && !isComputed(parts.get(0))
                ? language.cell(parts.get(0), gaps)
                : language.computed(
                        parameter, label(parts, parameter.equals(Vocabulary.STATE) ? columns.someStates() : List.of()));
    }

    /**
     * Translates the label that some columns make up.
     *
     * @param examples labels that show how each part spells a flag, which a database may hold as a boolean
     */
    private V label(List<String> parts, List<String> examples) {
        if (parts.isEmpty()) {
            return language.literal(Value.of(LoadedLog.ONLY_STATE));
        }
        List<List<String>> split = examples.stream()
                .map(label -> parts.size() == 1 ? List.of(label) : partsOf(label))
                .toList();
        return language.label(
                parts.stream()
                        .map(part -> binsOf(part)
                                .map(bins -> binned(column(part), bins))
                                .orElseGet(() -> column(part)))
                        .toList(),
                IntStream.range(0, parts.size())
                        .mapToObj(part -> flagsAmong(split.stream()
                                .filter(label -> label.size() > part)
                                .map(label -> label.get(part))
                                .toList()))
                        .toList());
    }

    private static List<String> partsOf(String label) {
        return List.of(label.replaceAll("(?s)\\\\.", "_").split("\\|", -1));
    }

    /**
     * Returns how the labels spell true and false. Where only one of the two words occurs, the other is its usual
     * partner, in the same case.
     */
    private static Language.FlagSpelling flagsAmong(List<String> labels) {
        Optional<String> word = labels.stream()
                .filter(label -> !Double.isNaN(Value.of(label).amount()))
                .findFirst();
        if (word.isEmpty() || labels.contains("0") || labels.contains("1")) {
            return new Language.FlagSpelling("1", "0");
        }
        String seen = word.get();
        String lower = seen.toLowerCase(Locale.ROOT);
        int pair = Math.max(Words.YES.indexOf(lower), Words.NO.indexOf(lower));
        UnaryOperator<String> cased = own -> seen.equals(lower)
                ? own
                : seen.equals(seen.toUpperCase(Locale.ROOT))
                        ? own.toUpperCase(Locale.ROOT)
                        : StringUtils.capitalize(own);
        return new Language.FlagSpelling(cased.apply(Words.YES.get(pair)), cased.apply(Words.NO.get(pair)));
    }

    private Optional<Bins> binsOf(String column) {
        return Bins.parse(Stream.ofNullable(columns.parameters().get("bins")).toList()).stream()
                .filter(bins -> new ColumnNames(List.of(column)).find(bins.column()).length > 0)
                .findFirst();
    }

    private V binned(V value, Bins bins) {
        double[] edges = bins.edges();
        List<V> tests = IntStream.rangeClosed(0, edges.length)
                .mapToObj(bin -> language.order(
                        bin < edges.length ? Operator.LESS : Operator.AT_LEAST,
                        value,
                        language.literal(Value.of(edges[Math.min(bin, edges.length - 1)]))))
                .toList();
        return language.firstCase(
                tests,
                bins.labels().stream()
                        .map(label -> language.literal(Value.of(label)))
                        .toList(),
                language.literal(Value.MISSING));
    }

    /**
     * Translates a column's name into its cell or its formula.
     *
     * @param before how many of the computed columns are known where the name is read
     * @param gaps null to go by what NA meant in the column
     */
    private V column(String name, int before, @Nullable Gaps gaps) {
        int place = computed.placeOf(name, before);
        if (place < 0) {
            String header = columns.headerOf(name);
            return language.cell(header, gaps != null ? gaps : naIsLabelIn(header) ? Gaps.ALL_BUT_NA : Gaps.ALL);
        }
        V value = computedValues.get(place);
        if (value == null) {
            value = language.computed(
                    computed.names().get(place),
                    new ExpressionTranslator<>(language, true, (read, inWindow) -> inFormula(read, inWindow, place))
                            .translate(computed.formulas().get(place)));
            computedValues.put(place, value);
        }
        return value;
    }

    private V inFormula(String name, boolean inWindow, int place) {
        Map<String, NaMeaning> read = columns.naByColumn();
        boolean absent = read != null && computed.placeOf(name, place) < 0 && !read.containsKey(columns.headerOf(name));
        String lower = name.toLowerCase(Locale.ROOT);
        if (absent && lower.equals(Vocabulary.STEP)) {
            return step();
        }
        boolean alias = absent
                && inWindow
                && List.of(Vocabulary.ACTION, Vocabulary.REWARD).contains(lower);
        return column(alias ? columns.headers().getOrDefault(lower, name) : name, place, null);
    }

    private V step() {
        return language.window(WindowFunction.TIMES, language.literal(Value.TRUE));
    }

    /**
     * Returns whether NA is a label in this column. Where no upload has settled that, a column holds labels if it is
     * compared with text.
     */
    private boolean naIsLabelIn(String header) {
        Map<String, NaMeaning> known = columns.naByColumn();
        return known != null
                ? known.get(header) == NaMeaning.LABEL
                : columns.naIsLabel() && conditions.stream().anyMatch(when -> meetsText(when.root(), header));
    }

    private static boolean meetsText(Node node, String header) {
        List<Node> within = node.children();
        boolean here = !(node instanceof Node.Case)
                && within.stream()
                        .anyMatch(child -> child instanceof Node.Literal literal
                                && literal.value().text() != null)
                && within.stream()
                        .anyMatch(child -> child instanceof Node.Column column
                                && column.name().equals(header));
        return here || within.stream().anyMatch(child -> meetsText(child, header));
    }
}
