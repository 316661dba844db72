package dev.surety.internal.format.vw;

import dev.surety.internal.format.json.JsonRowReader;
import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.text.NameFolding;
import dev.surety.table.BadTableException;
import dev.surety.table.Findings;
import dev.surety.table.Hints;
import dev.surety.table.Limits;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** Reads the JSON logs of Vowpal Wabbit and Azure Personalizer: their own fields, after an action, a reward and a propensity. */
public final class DsjsonRowReader implements RowReader {

    private static final String COST = "_label_cost";
    private static final String PROBABILITY = "_label_probability";
    private static final String SLOTS = "_outcomes";
    private static final List<String> ADDED = List.of("action", "reward", "propensity");

    private final JsonRowReader rows;
    private final Findings findings;
    private final Row event;
    private final List<String> keys;
    private final int cost;
    private final int probability;
    private final int action;
    private final int index;
    private final int ranking;
    private final int context;
    private final int slots;
    private final int skip;
    private final int drop;
    private final boolean named;
    private final DsjsonActions offered;
    private double dropRate = Double.NaN;
    private boolean headed;

    public DsjsonRowReader(JsonRowReader rows, Hints hints, Limits limits, Findings findings) {
        this.named = hints.columns().containsValue(DsjsonActions.COLUMN)
                && !rows.keys().contains(DsjsonActions.COLUMN);
        this.offered = new DsjsonActions(
                findings,
                !named
                        && hints.columns()
                                .getOrDefault("action", "action")
                                .matches("(?i)action|_label_?(action|index)"));
        this.rows = rows;
        this.findings = findings;
        this.event = new Row(limits.columns());
        this.keys = rows.keys();
        cost = find(keys, COST);
        probability = find(keys, PROBABILITY);
        action = find(keys, "_label_Action");
        index = find(keys, "_labelIndex");
        ranking = keys.indexOf("a");
        context = Math.max(keys.indexOf("c"), keys.indexOf("_multi"));
        slots = keys.indexOf(SLOTS);
        skip = keys.indexOf("_skipLearn");
        drop = keys.indexOf("pdrop");
    }

    /** Returns whether a key is one that only events have, and no reward that was joined to none. */
    public static boolean marksAnEvent(String key) {
        return key.equalsIgnoreCase(COST) || key.equals(SLOTS);
    }

    /**
     * Returns whether the keys are those of DSJSON. A file that has such columns of its own, or whose state, action and
     * reward are all mapped to its keys, is plain JSON.
     */
    public static boolean recognises(List<String> keys, Hints hints) {
        boolean labelled = find(keys, COST) >= 0 && find(keys, PROBABILITY) >= 0;
        return (labelled || keys.containsAll(List.of(SLOTS, "c")))
                && keys.stream().map(NameFolding::fold).noneMatch(ADDED::contains)
                && !Stream.of("state", "action", "reward")
                        .map(parameter -> hints.columns().getOrDefault(parameter, ""))
                        .flatMap(mapped -> Stream.of(mapped.split(",", -1)))
                        .allMatch(name -> find(keys, name.strip()) >= 0);
    }

    @Override
    public boolean next(Row row) {
        while (rows.next(event)) {
            row.begin(event.line());
            String name = DsjsonActions.COLUMN;
            if (!headed) {
                headed = true;
                ADDED.forEach(row::add);
            } else if (isDecision()) {
                String position = action();
                name = offered.nameAt(NumberUtils.toInt(position), get(context), event.line());
                row.add(position);
                row.add(VwLine.reward(get(cost), event.line(), keys.get(cost)));
                row.add(get(probability));
            } else {
                continue;
            }
            // The keys of a dangling reward, such as Observations, would be empty columns, and could be taken for the
            // log's own.
            for (int cell = 0; cell < event.size(); cell++) {
                if (rows.isInMarkedRows(cell)) {
                    row.add(event.text(), event.from(cell), event.to(cell) - event.from(cell));
                }
            }
            if (named) {
                row.add(name);
            }
            return true;
        }
        return false;
    }

    @Override
    public String format() {
        return "DSJSON";
    }

    @Override
    public boolean omitsEmptyColumns() {
        return true;
    }

    @Override
    public void close() {
        rows.close();
    }

    private boolean isDecision() {
        long line = event.line();
        if (!get(slots).isEmpty()) {
            throw BadTableException.at(
                    line,
                    SLOTS,
                    "This is a DSJSON event with several slots (CCB or slates), which is not read. "
                            + "Export one row for each decision, with its action, reward and propensity.");
        } else if (get(skip).equals("true")) {
            findings.warn(
                    "skipLearn",
                    () -> "Events marked _skipLearn were left out, as Vowpal Wabbit does. The first is on line " + line
                            + ".");
            return false;
        } else if (get(cost).isEmpty()
                && get(ranking).isEmpty()
                && get(context).isEmpty()
                && get(action).isEmpty()) {
            findings.warn(
                    "no decision",
                    () ->
                            "Lines without a decision, such as rewards that were joined to none, were left out. The first is line "
                                    + line + ".");
            return false;
        } else if (get(cost).isEmpty()) {
            throw BadTableException.at(
                    line, COST, "The event has no cost. Join its outcome to it, or remove it from the file.");
        }
        // The parser takes an empty text for a fault, and an exception on every row is slow.
        double rate = get(drop).isEmpty() ? 0 : NumberUtils.toDouble(get(drop));
        if (!Double.isNaN(dropRate) && rate != dropRate) {
            throw BadTableException.at(
                    line,
                    "pdrop",
                    "Events were dropped at different rates, so those that are left are not a fair sample. "
                            + "Send a period with one rate.");
        }
        dropRate = rate;
        return true;
    }

    /** Actions count from 1. Where the label gives 0 or nothing, the index or the head of the ranking says which it was. */
    private String action() {
        String labelled = get(action);
        if (!get(index).isEmpty() && (labelled.isEmpty() || labelled.equals("0"))) {
            int from0 = NumberUtils.toInt(get(index), -1);
            if (from0 < 0) {
                throw BadTableException.at(event.line(), keys.get(index), "The index must be a whole number from 0.");
            }
            return Long.toString(from0 + 1L);
        }
        return labelled.isEmpty() ? StringUtils.substringBefore(StringUtils.strip(get(ranking), "[]"), ',') : labelled;
    }

    private String get(int cell) {
        return cell < 0 ? "" : event.get(cell);
    }

    /** Returns a key's place, ignoring case, or -1. Vowpal Wabbit reads the keys of a label in any case. */
    private static int find(List<String> keys, String name) {
        return IntStream.range(0, keys.size())
                .filter(cell -> keys.get(cell).equalsIgnoreCase(name))
                .findFirst()
                .orElse(-1);
    }
}
