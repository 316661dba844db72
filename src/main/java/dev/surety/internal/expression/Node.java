package dev.surety.internal.expression;

import dev.surety.internal.format.window.WindowFunction;
import dev.surety.table.Value;
import java.util.List;
import java.util.stream.Stream;

/** One part of a parsed expression. These records are all the forms that an expression may have. */
public sealed interface Node {

    /** A number, a text or null. The flags {@code true} and {@code false} are the objects {@link Value#TRUE} and {@link Value#FALSE}. */
    record Literal(Value value) implements Node {}

    /**
     * Stands for a column's value.
     *
     * @param place the column's place among {@link Expression#columns}
     */
    record Column(String name, int place) implements Node {}

    record Binary(Operator operator, Node left, Node right) implements Node {}

    record Not(Node operand) implements Node {}

    record Minus(Node operand) implements Node {}

    record IsNull(Node subject, boolean negated) implements Node {}

    record In(Node subject, List<Node> options, boolean negated) implements Node {}

    record Between(Node subject, Node low, Node high, boolean negated) implements Node {}

    /** The first condition that holds picks the result at the same place. */
    record Case(List<Node> conditions, List<Node> results, Node otherwise) implements Node {}

    record Call(Builtin function, List<Node> arguments) implements Node {}

    /**
     * Stands for a call of a window function.
     *
     * @param place the call's place among {@link Expression#windows}
     */
    record Window(WindowFunction function, Node operand, int place) implements Node {}

    /** Returns whether the node is a number or a negation. After one of those, coalesce takes the word None for null. */
    default boolean isWrittenAsNumber() {
        return this instanceof Minus
                || (this instanceof Literal literal
                        && !Double.isNaN(literal.value().number()));
    }

    /** Returns the nodes that stand directly within this one. */
    default List<Node> children() {
        if (this instanceof Binary binary) {
            return List.of(binary.left(), binary.right());
        } else if (this instanceof Not not) {
            return List.of(not.operand());
        } else if (this instanceof Minus minus) {
            return List.of(minus.operand());
        } else if (this instanceof IsNull test) {
            return List.of(test.subject());
        } else if (this instanceof In in) {
            return Stream.concat(Stream.of(in.subject()), in.options().stream()).toList();
        } else if (this instanceof Between test) {
            return List.of(test.subject(), test.low(), test.high());
        } else if (this instanceof Case cases) {
            return Stream.of(cases.conditions(), cases.results(), List.of(cases.otherwise()))
                    .flatMap(List::stream)
                    .toList();
        } else if (this instanceof Window window) {
            return List.of(window.operand());
        }
        return this instanceof Call call ? call.arguments() : List.of();
    }

    /** Returns the columns that the node reads on its own row, which leaves out those within a window function. */
    default List<Column> ownColumns() {
        return leaves().filter(Column.class::isInstance)
                .map(Column.class::cast)
                .distinct()
                .toList();
    }

    /** Returns the literals, columns and calls of window functions that the node is made of on its own row. */
    default Stream<Node> leaves() {
        return this instanceof Window || children().isEmpty()
                ? Stream.of(this)
                : children().stream().flatMap(Node::leaves);
    }
}
