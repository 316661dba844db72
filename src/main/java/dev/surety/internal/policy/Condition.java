package dev.surety.internal.policy;

import dev.surety.internal.expression.Expression;
import dev.surety.internal.expression.Node;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/**
 * One rule's condition, bound to a log's columns, with the values that its {@code times} and {@code lag} have on the present row.
 * Those change only in {@link #remember}, which is the only method that is given an action or a reward.
 */
final class Condition {
    private final Expression when;
    private final Value[] ofWindows;

    /**
     * This array gives, for each column, its source's place in the policy's list where it is read on the present row.
     */
    private final int[] now;

    /**
     * This array gives, for each column, its source's place in the policy's list where it is read on an earlier row.
     */
    private final int[] earlier;

    /**
     * Binds a condition's columns to their sources.
     *
     * @param placeOf gives a source's place among the values that the other methods are given
     */
    Condition(Expression when, Vocabulary names, Role role, int rule, ToIntFunction<Source> placeOf) {
        this.when = when;
        this.ofWindows = new Value[when.windows().size()];

        this.now = new int[when.columns().size()];
        this.earlier = new int[now.length];
        for (Node.Column column : when.root().ownColumns()) {
            now[column.place()] = placeOf.applyAsInt(names.beforeAction(column.name(), role, rule));
        }
        for (Node.Window window : when.windows()) {
            names.requireEarlierRows(window.function(), role, rule);
            for (Node.Column column : window.operand().ownColumns()) {
                earlier[column.place()] = placeOf.applyAsInt(names.onEarlierRow(column.name(), role, rule));
            }
        }
    }

    boolean hasMemory() {
        return ofWindows.length > 0;
    }

    void beginEpisode() {
        Arrays.setAll(ofWindows, place -> when.windows().get(place).function().withoutRows());
    }

    /** Moves on by one row, given the values of the row that is left behind. */
    void remember(Value[] values) {
        // An outer call comes first, since it needs the values that the inner ones had on that row.
        for (int place = ofWindows.length - 1; place >= 0; place--) {
            Value operand = when.evaluate(place, column -> values[earlier[column]], inner -> ofWindows[inner]);
            ofWindows[place] = when.windows().get(place).function().from(ofWindows[place], operand);
        }
    }

    boolean holds(Value[] values) {
        IntFunction<Value> cells = column -> values[now[column]];
        return hasMemory() ? when.holds(cells, call -> ofWindows[call]) : when.holds(cells);
    }
}
