package dev.surety.internal.expression;

import dev.surety.internal.format.window.WindowFunction;
import dev.surety.internal.format.window.WindowedFormula;
import dev.surety.table.FormulaException;
import dev.surety.table.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** A parsed expression. It is immutable, and its {@link #toString} is its canonical spelling. */
public final class Expression implements WindowedFormula {
    private final Node root;
    private final Evaluator.ToValue compiled;
    private final List<String> columns;
    private final List<Node.Window> windows;
    private final List<Evaluator.ToValue> operands;
    private final String canonical;

    private Expression(String source, boolean ofFile) {
        Tokens tokens = new Tokens(source);
        this.root = Parser.parse(tokens);
        Evaluator evaluator = new Evaluator(ofFile, tokens.columns.size());
        this.compiled = evaluator.value(root);
        this.windows = List.copyOf(tokens.windows);
        this.operands = windows.stream().map(evaluator::operand).toList();
        this.columns = List.copyOf(tokens.columns);
        this.canonical = Printer.CANONICAL.print(root);
    }

    /**
     * Parses an expression.
     *
     * @throws FormulaException if it is no expression, or passes a limit
     */
    public static Expression parse(String source) {
        return parse(source, false);
    }

    /** Parses a filter or a computed column, which reads a file's own cells. */
    public static Expression parseForFile(String source) {
        return parse(source, true);
    }

    private static Expression parse(String source, boolean ofFile) {
        Expression written = new Expression(source, ofFile);
        // What is stored is the canonical spelling, so that too must be within the limits.
        return written.canonical.equals(source) ? written : new Expression(written.canonical, ofFile);
    }

    /** Cuts a list of expressions at the commas and semicolons that stand outside all quotes and brackets. */
    public static List<String> split(String list) {
        List<String> parts = new ArrayList<>();
        char quote = 0;
        int depth = 0;
        int from = 0;
        for (int i = 0; i < list.length(); i++) {
            char c = list.charAt(i);
            if (quote != 0 || c == '\'' || c == '"') {
                quote = quote == 0 ? c : quote == c ? 0 : quote;
            } else if (c == '(' || c == ')') {
                depth += c == '(' ? 1 : -1;
            } else if (depth == 0 && (c == ',' || c == ';')) {
                parts.add(list.substring(from, i));
                from = i + 1;
            }
        }
        parts.add(list.substring(from));
        return parts.stream().map(String::strip).filter(part -> !part.isEmpty()).toList();
    }

    /**
     * Parses a condition that is to be decided before an action, as a rule's or a segment's is.
     *
     * @throws FormulaException also if it calls {@code lead}
     */
    public static Expression parseCondition(String source) {
        Expression condition = parse(source);
        if (condition.readsAhead()) {
            throw new FormulaException(
                    "lead reads the next row, which is not known before the action. Use lag or times.");
        }
        return condition;
    }

    /** Returns the column's name as an expression spells it. */
    public static String column(String name) {
        return Printer.column(name);
    }

    /** Returns the label as an expression spells it. */
    public static String text(String label) {
        return Printer.quoted(label, "'");
    }

    @Override
    public List<String> columns() {
        return columns;
    }

    @Override
    public Value evaluate(IntFunction<Value> cells) {
        if (!windows.isEmpty()) {
            throw new FormulaException(
                    windows.get(0).function().symbol() + " reads other rows, and only one is known here.");
        }
        return compiled.on(cells);
    }

    @Override
    public Value evaluate(int call, IntFunction<Value> cells, IntFunction<Value> ofCalls) {
        int width = columns.size();
        return (call == WHOLE ? compiled : operands.get(call))
                .on(place -> place < width ? cells.apply(place) : ofCalls.apply(place - width));
    }

    /** Returns whether the expression is true on a row of an episode, for which the values of its {@link #windows} are known. */
    public boolean holds(IntFunction<Value> cells, IntFunction<Value> ofCalls) {
        return Evaluator.isTrue(evaluate(WHOLE, cells, ofCalls));
    }

    @Override
    public List<WindowFunction> functions() {
        return windows.stream().map(Node.Window::function).toList();
    }

    @Override
    public int[] columnsIn(int call) {
        return operandOf(call).ownColumns().stream()
                .mapToInt(Node.Column::place)
                .toArray();
    }

    @Override
    public int[] callsIn(int call) {
        return operandOf(call)
                .leaves()
                .filter(Node.Window.class::isInstance)
                .mapToInt(node -> ((Node.Window) node).place())
                .toArray();
    }

    /** Returns the calls of window functions. Each comes after those within it. */
    public List<Node.Window> windows() {
        return windows;
    }

    /** Returns whether the expression calls {@code lead}. */
    public boolean readsAhead() {
        return windows.stream().anyMatch(window -> window.function() == WindowFunction.LEAD);
    }

    private Node operandOf(int call) {
        return call == WHOLE ? root : windows.get(call).operand();
    }

    public Node root() {
        return root;
    }

    @Override
    public String toString() {
        return canonical;
    }
}
