package dev.surety.internal.export;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.expression.Builtin;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.expression.Node;
import dev.surety.internal.expression.Operator;
import dev.surety.internal.format.window.WindowFunction;
import dev.surety.table.Value;
import java.util.List;
import java.util.function.Function;

/**
 * Builds one expression from a language's operations.
 *
 * @param ofFile whether it is a computed column, in which text such as '30' is ordered as a number
 */
record ExpressionTranslator<V>(Language<V> language, boolean ofFile, Scope<V> scope) {
    /** Gives a name's value, on the row that is being decided or else within a window function. */
    interface Scope<V> {
        V valueOf(String name, boolean inWindow);
    }

    V translate(Expression expression) {
        return translate(expression.root(), false);
    }

    private V translate(Node node, boolean inWindow) {
        Function<Node, V> own = child -> translate(child, inWindow);
        Function<Node, V> ordered = child -> ofFile
                        && child instanceof Node.Literal literal
                        && literal.value().text() != null
                ? language.literal(new Value(
                        literal.value().text(),
                        Value.ofLabel(literal.value().label()).number()))
                : own.apply(child);
        if (node instanceof Node.Literal literal) {
            return language.literal(literal.value());
        } else if (node instanceof Node.Column column) {
            return scope.valueOf(column.name(), inWindow);
        } else if (node instanceof Node.Binary binary) {
            return binary(binary, own, ordered);
        } else if (node instanceof Node.Not not) {
            return language.not(own.apply(not.operand()));
        } else if (node instanceof Node.Minus minus) {
            return minus.operand() instanceof Node.Literal literal
                            && literal.value().text() == null
                    ? language.literal(Value.of(-literal.value().number()))
                    : language.arithmetic(Operator.SUBTRACT, language.literal(Value.FALSE), own.apply(minus.operand()));
        } else if (node instanceof Node.IsNull test) {
            return negatedIf(test.negated(), language.isNull(own.apply(test.subject())));
        } else if (node instanceof Node.In in) {
            return negatedIf(
                    in.negated(),
                    language.isIn(
                            own.apply(in.subject()),
                            in.options().stream().map(own).toList()));
        } else if (node instanceof Node.Between test) {
            V subject = ordered.apply(test.subject());
            return negatedIf(
                    test.negated(),
                    language.logic(
                            Operator.AND,
                            language.order(Operator.AT_LEAST, subject, ordered.apply(test.low())),
                            language.order(Operator.AT_MOST, subject, ordered.apply(test.high()))));
        } else if (node instanceof Node.Case cases) {
            return language.firstCase(
                    cases.conditions().stream().map(own).toList(),
                    cases.results().stream().map(own).toList(),
                    own.apply(cases.otherwise()));
        } else if (node instanceof Node.Window window) {
            if (window.function() == WindowFunction.LEAD) {
                throw new Refusal(
                        "datasetId",
                        "The policy reads a column that uses lead, and the next row is not known before the action.");
            }
            return language.window(window.function(), translate(window.operand(), true));
        }
        return call((Node.Call) node, own);
    }

    private V binary(Node.Binary node, Function<Node, V> own, Function<Node, V> ordered) {
        Operator operator = node.operator();
        return switch (operator) {
            case OR, AND -> language.logic(operator, own.apply(node.left()), own.apply(node.right()));
            case EQUAL, UNEQUAL ->
                negatedIf(
                        operator == Operator.UNEQUAL,
                        language.isIn(own.apply(node.left()), List.of(own.apply(node.right()))));
            case LESS, AT_MOST, MORE, AT_LEAST ->
                language.order(operator, ordered.apply(node.left()), ordered.apply(node.right()));
            case ADD, SUBTRACT, MULTIPLY, DIVIDE ->
                language.arithmetic(operator, own.apply(node.left()), own.apply(node.right()));
        };
    }

    private V call(Node.Call call, Function<Node, V> own) {
        List<V> arguments = call.arguments().stream().map(own).toList();
        if (call.function() != Builtin.COALESCE) {
            return language.call(call.function(), arguments);
        }
        boolean numeric = call.arguments().get(arguments.size() - 1).isWrittenAsNumber();
        List<V> tried = arguments.subList(0, arguments.size() - 1);
        return language.firstCase(
                tried.stream().map(each -> language.isUsable(each, numeric)).toList(),
                tried,
                arguments.get(tried.size()));
    }

    private V negatedIf(boolean negated, V test) {
        return negated ? language.not(test) : test;
    }
}
