package dev.surety.internal.expression;

import static java.util.stream.Collectors.joining;

import dev.surety.table.Value;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Writes an expression out. Digests are taken of the canonical spelling, so it must never change. */
public final class Printer {

    static final Printer CANONICAL = new Printer();

    // These precedences lie among those of the operators.
    private static final int NOT = 3;
    private static final int TEST = Operator.EQUAL.precedence;
    private static final int MINUS = 7;
    private static final int ATOM = 8;

    private Printer() {}

    static String column(String name) {
        boolean plain = name.matches("[A-Za-z_]\\w*+(?:\\.\\w++|\\[\\d++])*+")
                && !Tokens.KEYWORDS.contains(name.toLowerCase(Locale.ROOT));
        return plain ? name : quoted(name, "\"");
    }

    /** Puts the text between two of the quotes, and doubles each one within it. */
    public static String quoted(String text, String quote) {
        return quote + text.replace(quote, quote + quote) + quote;
    }

    String print(Node node) {
        if (node instanceof Node.Literal literal) {
            return literal(literal.value());
        } else if (node instanceof Node.Column column) {
            return column(column.name());
        } else if (node instanceof Node.Binary binary) {
            return operation(binary);
        } else if (node instanceof Node.Not not) {
            return "not " + within(not.operand(), MINUS);
        } else if (node instanceof Node.Minus minus) {
            return "-" + within(minus.operand(), ATOM);
        } else if (node instanceof Node.IsNull test) {
            return tested(test.subject()) + (test.negated() ? " is not null" : " is null");
        } else if (node instanceof Node.In in) {
            return tested(in.subject()) + (in.negated() ? " not in " : " in ") + list(in.options());
        } else if (node instanceof Node.Between between) {
            return tested(between.subject()) + (between.negated() ? " not between " : " between ")
                    + tested(between.low()) + " and " + tested(between.high());
        } else if (node instanceof Node.Case cases) {
            return IntStream.range(0, cases.conditions().size())
                    .mapToObj(i -> " when " + print(cases.conditions().get(i)) + " then "
                            + print(cases.results().get(i)))
                    .collect(joining("", "case", " else " + print(cases.otherwise()) + " end"));
        }
        if (node instanceof Node.Window window) {
            return window.function().symbol() + list(window.children());
        }
        Node.Call call = (Node.Call) node;
        return call.function().symbol() + list(call.arguments());
    }

    /** Operators group from the left, and comparisons not at all. */
    private String operation(Node.Binary binary) {
        int precedence = binary.operator().precedence;
        return within(binary.left(), precedence == TEST ? TEST + 1 : precedence) + " " + binary.operator().symbol + " "
                + within(binary.right(), precedence + 1);
    }

    /**
     * Spells a constant. The two flags are told from 1 and 0 only here, since a database will not compare a boolean
     * with a number.
     */
    @SuppressWarnings("ReferenceEquality")
    private static String literal(Value value) {
        if (value.text() != null) {
            return quoted(value.label(), "'");
        }
        return value.isMissing()
                ? "null"
                : value == Value.TRUE ? "true" : value == Value.FALSE ? "false" : value.label();
    }

    private String list(List<Node> nodes) {
        return nodes.stream().map(this::print).collect(joining(", ", "(", ")"));
    }

    private String tested(Node node) {
        return within(node, TEST + 1);
    }

    private String within(Node node, int precedence) {
        return precedenceOf(node) < precedence ? "(" + print(node) + ")" : print(node);
    }

    private static int precedenceOf(Node node) {
        if (node instanceof Node.Binary binary) {
            return binary.operator().precedence;
        } else if (node instanceof Node.IsNull || node instanceof Node.In || node instanceof Node.Between) {
            return TEST;
        }
        return node instanceof Node.Not ? NOT : node instanceof Node.Minus ? MINUS : ATOM;
    }
}
