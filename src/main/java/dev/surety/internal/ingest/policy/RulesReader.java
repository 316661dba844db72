package dev.surety.internal.ingest.policy;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.expression.Node;
import dev.surety.internal.ingest.Bins;
import dev.surety.internal.ingest.ProbabilityNormaliser;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Column;
import dev.surety.table.ColumnNames;
import dev.surety.table.Findings;
import dev.surety.table.FormulaException;
import dev.surety.table.LabelRules;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads and validates rules. Neighbouring rows with the same condition are one rule, which chooses among their actions at random. */
public final class RulesReader {
    static final Column WHEN = Column.optional("when", "when");
    static final Column STATE = new Column(PolicyReader.STATE.parameter(), false, PolicyReader.STATE.names());
    public static final List<Column> COLUMNS = List.of(WHEN, STATE, PolicyReader.ACTION, PolicyReader.PROBABILITY);

    private static final int MOST_ROWS = 10_000;
    public static final int MOST_RULES = 500;
    private static final int BYTES_PER_CHAR = 100;

    /** A spreadsheet keeps no empty last row, so a word may stand for the empty condition. */
    private static final Pattern ALL_OTHERS = Pattern.compile("(?i)|else|true");

    private static final Set<String> OUTCOMES = Set.of("reward", "action", "next_state", "propensity");

    private final Table table;
    private final List<@Nullable Expression> conditions = new ArrayList<>();
    private final IntArrayList first = new IntArrayList();
    private final List<String> actions = new ArrayList<>();
    private final DoubleArrayList probabilities = new DoubleArrayList();

    private RulesReader(Table table) {
        this.table = table;
    }

    /**
     * Reads a policy as a table or as rules. A file with states is a table, and one with nothing but actions is one
     * rule for everyone.
     */
    public static PolicyDefinition readAny(Table table, List<Bins> bins) {
        if (table.has(STATE)) {
            if (table.has(WHEN)) {
                table.findings()
                        .advise(
                                "when",
                                () -> Message.of(
                                        "There is a state column, so this is a table and the column when was ignored. For rules, switch it off with %s.",
                                        Message.parameter("state")));
            }
            return new PolicyTable(PolicyReader.read(table, STATE, bins));
        } else if (!table.has(WHEN) && (table.ignoredCells().length > 0 || !bins.isEmpty())) {
            throw BadTableException.at(
                    table.lineOfHeader(),
                    "state",
                    Message.of(
                            "There is no state column. Add it, or name the column that holds it with %s. For rules, name their conditions with %s. The header has %s",
                            Message.parameter("state"),
                            Message.parameter("when"),
                            new ColumnNames(table.headers()).listing()));
        }
        return new RulesReader(table).read();
    }

    private Rules read() {
        int whenCell = table.cell(WHEN);
        int probabilityCell = table.cell(PolicyReader.PROBABILITY);
        while (table.next()) {
            if (table.size() > MOST_ROWS || conditions.size() > MOST_RULES) {
                throw BadTableException.of("A policy may have %d rules in %s rows. Give a longer one as a table."
                        .formatted(MOST_RULES, Figures.count(MOST_ROWS)));
            }
            place(condition(whenCell), action(), whenCell, probabilityCell >= 0);
            probabilities.add(probabilityCell < 0 ? 1 : ProbabilityNormaliser.read(table, probabilityCell));
        }
        first.add(actions.size());
        double[] probability = probabilities.toDoubleArray();
        new ProbabilityNormaliser(
                        table,
                        PolicyReader.PROBABILITY,
                        IntStream.range(0, probability.length).toArray(),
                        rule -> "Rule " + (rule + 1))
                .normalise(probability, first.toIntArray());
        List<Rules.Rule> rules = new ArrayList<>();
        for (int rule = 0; rule < conditions.size(); rule++) {
            SortedMap<String, Double> shares = new TreeMap<>(Labels.ORDER);
            IntStream.range(first.getInt(rule), first.getInt(rule + 1))
                    .filter(row -> probability[row] > 0)
                    .forEach(row -> shares.put(actions.get(row), probability[row]));
            rules.add(new Rules.Rule(conditions.get(rule), shares));
        }
        if (conditions.get(conditions.size() - 1) != null) {
            if (!table.endsWithEmptyCells()) {
                throw BadTableException.at(
                        table.lineOf(table.size() - 1),
                        WHEN.name(),
                        "The rules do not say what all others get. Add a last row whose condition is empty, or the word else. Leave its action empty to keep the baseline's.");
            }
            rules.add(Rules.Rule.of(null, Rules.AS_BASELINE));
        }
        LabelRules.warnOfLookalikes(
                Labels.sorted(actions.stream().filter(action -> !action.isEmpty())), "actions", table.findings());
        return new Rules(List.copyOf(rules));
    }

    private void place(@Nullable Expression when, String action, int whenCell, boolean shared) {
        int same = IntStream.range(0, conditions.size())
                .filter(rule -> Objects.toString(conditions.get(rule), "").equals(Objects.toString(when, "")))
                .findFirst()
                .orElse(-1);
        boolean continues = same >= 0 && same == conditions.size() - 1;
        if (continues
                && (!shared
                        || actions.subList(first.getInt(same), actions.size()).contains(action))) {
            fault(
                    whenCell,
                    shared
                            ? "This rule already has this action. List it once."
                            : "This rule already has an action. Add a probability column.");
        } else if (!continues && (same >= 0 || conditions.contains(null))) {
            fault(
                    whenCell,
                    "This rule can never decide, since one above it "
                            + (same >= 0 ? "has the same condition." : "has no condition."));
        }
        if (!continues) {
            conditions.add(when);
            first.add(actions.size());
        }
        actions.add(action);
    }

    private @Nullable Expression condition(int cell) {
        String text = cell < 0 ? "" : table.current().text(cell);
        if (ALL_OTHERS.matcher(text).matches()) {
            return null;
        }
        table.claim((long) BYTES_PER_CHAR * text.length());
        try {
            Expression when = Expression.parseCondition(text);
            for (Node.Column column : when.root().ownColumns()) {
                if (OUTCOMES.contains(column.name().toLowerCase(Locale.ROOT))) {
                    throw new FormulaException(
                            "The rule reads %s, which is not known before the action. Rules read the state and the features, and earlier actions and rewards with lag and times."
                                    .formatted(Findings.quote(column.name())));
                }
            }
            return when.toString().equals("true") ? null : when;
        } catch (FormulaException e) {
            throw BadTableException.at(table.lineOf(table.size() - 1), table.nameOf(cell), e.sentence());
        }
    }

    private String action() {
        int[] cells = table.cells(PolicyReader.ACTION);
        String[] parts = Arrays.stream(cells).mapToObj(table::labelOf).toArray(String[]::new);
        String action =
                StringUtils.isAllEmpty(parts) ? Rules.AS_BASELINE : parts.length == 1 ? parts[0] : Labels.join(parts);
        String fault = action.isEmpty() ? null : LabelRules.faultOf(action, table.limits());
        if (fault != null) {
            table.current().fault(cells[0], fault);
        }
        return action;
    }

    private void fault(int whenCell, String detail) {
        table.current().fault(whenCell < 0 ? table.cells(PolicyReader.ACTION)[0] : whenCell, detail);
    }
}
