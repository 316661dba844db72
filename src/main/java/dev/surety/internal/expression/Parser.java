package dev.surety.internal.expression;

import dev.surety.internal.format.window.WindowFunction;
import dev.surety.table.FormulaException;
import dev.surety.table.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.NotExpression;
import net.sf.jsqlparser.expression.NullValue;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.WhenClause;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.schema.Column;
import org.jspecify.annotations.Nullable;

/** Turns the SQL parser's tree into nodes, and refuses every form that is not a {@link Node}. */
final class Parser {
    static final int MOST_DEPTH = 200;

    private final Tokens tokens;
    private int depth;

    private Parser(Tokens tokens) {
        this.tokens = tokens;
    }

    static Node parse(Tokens tokens) {
        CCJSqlParser sql = CCJSqlParserUtil.newParser(tokens.sql()).withAllowComplexParsing(true);
        try {
            Expression tree = sql.Expression();
            if (sql.getNextToken().kind != CCJSqlParserConstants.EOF) {
                throw malformed();
            }
            return new Parser(tokens).node(tree);
        } catch (ParseException e) {
            throw malformed();
        } catch (StackOverflowError e) {
            throw tooDeep();
        }
    }

    private Node node(@Nullable Expression tree) {
        if (++depth > MOST_DEPTH) {
            throw tooDeep();
        }
        Node node = convert(tree);
        depth--;
        return node;
    }

    private Node convert(@Nullable Expression tree) {
        if (tree instanceof Column column) {
            return standIn(column.getFullyQualifiedName());
        } else if (tree instanceof NullValue) {
            return new Node.Literal(Value.MISSING);
        } else if (tree instanceof ParenthesedExpressionList<?> brackets && brackets.size() == 1) {
            return node(brackets.get(0));
        } else if (tree instanceof SignedExpression signed) {
            Node operand = node(signed.getExpression());
            return signed.getSign() == '-' ? new Node.Minus(operand) : operand;
        } else if (tree instanceof NotExpression not) {
            return new Node.Not(node(not.getExpression()));
        } else if (tree instanceof IsNullExpression test) {
            return new Node.IsNull(node(test.getLeftExpression()), test.isNot());
        } else if (tree instanceof Between between) {
            return new Node.Between(
                    node(between.getLeftExpression()),
                    node(between.getBetweenExpressionStart()),
                    node(between.getBetweenExpressionEnd()),
                    between.isNot());
        } else if (tree instanceof InExpression in
                && in.getRightExpression() instanceof ParenthesedExpressionList<?> list
                && !list.isEmpty()) {
            return new Node.In(node(in.getLeftExpression()), nodes(list), in.isNot());
        } else if (tree instanceof CaseExpression cases) {
            return cases(cases);
        } else if (tree instanceof Function call) {
            return call(call);
        } else if (tree instanceof BinaryExpression binary) {
            String symbol =
                    binary.getStringExpression().toLowerCase(Locale.ROOT).replace("!=", "<>");
            return new Node.Binary(
                    operator(symbol), node(binary.getLeftExpression()), node(binary.getRightExpression()));
        }
        throw malformed();
    }

    private Node standIn(String name) {
        if (!name.matches("[cv]\\d+")) {
            throw malformed();
        }
        int place = Integer.parseInt(name.substring(1));
        return name.startsWith("c")
                ? new Node.Column(tokens.columns.get(place), place)
                : new Node.Literal(tokens.literals.get(place));
    }

    private Node cases(CaseExpression cases) {
        List<Node> conditions = new ArrayList<>();
        List<Node> results = new ArrayList<>();
        Node subject = cases.getSwitchExpression() == null ? null : node(cases.getSwitchExpression());
        for (WhenClause clause : cases.getWhenClauses()) {
            Node when = node(clause.getWhenExpression());
            conditions.add(subject == null ? when : new Node.Binary(Operator.EQUAL, subject, when));
            results.add(node(clause.getThenExpression()));
        }
        // The subject is printed once for each clause, which nested cases would multiply without end.
        if (subject != null && !(subject instanceof Node.Column || subject instanceof Node.Literal)) {
            throw new FormulaException("Only a column can follow case. Write case when ... = ... then instead.");
        }
        Node otherwise =
                cases.getElseExpression() == null ? new Node.Literal(Value.MISSING) : node(cases.getElseExpression());
        return new Node.Case(List.copyOf(conditions), List.copyOf(results), otherwise);
    }

    private Node call(Function call) {
        String name = call.getName().replaceFirst("^f_", "");
        List<Node> operands = call.getParameters() == null ? List.of() : nodes(call.getParameters());
        Optional<WindowFunction> window = WindowFunction.named(name);
        if (window.isPresent()) {
            return window(window.get(), operands);
        }
        Builtin function = Builtin.named(name).orElseThrow(Parser::malformed);
        boolean unary = List.of(Builtin.ABS, Builtin.EXP, Builtin.LN).contains(function);
        if (call.getNamedParameters() != null) {
            throw malformed();
        } else if (unary ? operands.size() != 1 : operands.size() < 2) {
            throw new FormulaException(
                    function.symbol() + (unary ? " takes one value." : " takes two values or more."));
        }
        return new Node.Call(function, operands);
    }

    private Node window(WindowFunction function, List<Node> operands) {
        if (operands.size() != 1) {
            throw new FormulaException(
                    function == WindowFunction.TIMES
                            ? "times takes one condition, as in: times(action = 'call')."
                            : "%1$s takes one value. To reach further, write %1$s(%1$s(x))."
                                    .formatted(function.symbol()));
        }
        Node.Window window = new Node.Window(function, operands.get(0), tokens.windows.size());
        tokens.windows.add(window);
        return window;
    }

    private List<Node> nodes(ExpressionList<?> list) {
        return list.stream().map(this::node).toList();
    }

    private static Operator operator(String symbol) {
        return Arrays.stream(Operator.values())
                .filter(operator -> operator.symbol.equals(symbol))
                .findFirst()
                .orElseThrow(Parser::malformed);
    }

    private static FormulaException tooDeep() {
        return new FormulaException(
                ("The expression has more than %d operations within each other, which is the limit, and each or, and or sign in a row counts. "
                                + "For a list of values use in, as in: country in ('DE', 'FR').")
                        .formatted(MOST_DEPTH));
    }

    private static FormulaException malformed() {
        return new FormulaException(
                "The expression is not well formed. It is SQL, as in: age >= 30 and channel in ('web', 'app').");
    }
}
