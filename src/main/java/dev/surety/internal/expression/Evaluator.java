package dev.surety.internal.expression;

import dev.surety.engine.mdp.Labels;
import dev.surety.internal.format.window.WindowFunction;
import dev.surety.table.Findings;
import dev.surety.table.FormulaException;
import dev.surety.table.Spelling;
import dev.surety.table.Value;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Works out an expression as SQL does, nulls included. Division is never whole, and least and greatest pass a null on.
 *
 * <p>Each node is turned once into a function of a row's cells, which runs about twice as fast as walking the tree for
 * every row. Nothing is worked out, and so nothing can fail, until that function is called.
 */
final class Evaluator {
    private static final double LARGEST = 1e100;

    /** Works out a node for a row, whose cells it gets by their column's place. */
    interface ToValue {
        Value on(IntFunction<Value> cells);
    }

    /** Works out a node as a number, in which NaN stands for null, and 1 and 0 for true and false. */
    private interface ToNumber {
        double on(IntFunction<Value> cells);
    }

    /**
     * Whether text such as '30' is ordered as a number beside any cell that holds one. A file's cell has both its text and its number, and would otherwise be
     * ordered by its text, unlike a feature in a rule. Rules cannot take this, since stored evidence depends on how they read a state.
     */
    private final boolean ordersTextAsNumbers;

    /** The number of columns. The values of the window functions are the cells that follow theirs. */
    private final int columns;

    Evaluator(boolean ordersTextAsNumbers, int columns) {
        this.columns = columns;
        this.ordersTextAsNumbers = ordersTextAsNumbers;
    }

    static Value finite(double number) {
        if (Math.abs(number) > LARGEST) {
            throw new FormulaException("A number passes ±1e100.");
        }
        return Value.of(number);
    }

    /** Returns whether a value is true. As in SQL, null is not true, and any other value but a flag is a fault. */
    static boolean isTrue(Value value) {
        if (!value.isMissing() && Double.isNaN(value.amount())) {
            throw new FormulaException(Findings.quote(value.label()) + " is neither true nor false.");
        }
        return truth(value.amount()) == 1;
    }

    ToValue value(Node node) {
        if (node instanceof Node.Column column) {
            int place = column.place();
            return cells -> cells.apply(place);
        } else if (node instanceof Node.Window window) {
            int place = columns + window.place();
            return cells -> cells.apply(place);
        } else if (node instanceof Node.Literal literal) {
            Value value = literal.value();
            return cells -> value;
        } else if (node instanceof Node.Case cases) {
            return firstCase(cases);
        } else if (node instanceof Node.Call call && call.function() == Builtin.COALESCE) {
            return firstPresent(call.arguments());
        }
        ToNumber number = number(node);
        return cells -> finite(number.on(cells));
    }

    /** Works out what a row contributes to a window function. For {@code times} that is 1 or 0. */
    ToValue operand(Node.Window window) {
        if (window.function() != WindowFunction.TIMES) {
            return value(window.operand());
        }
        ToNumber condition = number(window.operand());
        return cells -> truth(condition.on(cells)) == 1 ? Value.TRUE : Value.FALSE;
    }

    private ToNumber number(Node node) {
        if (node instanceof Node.Binary binary) {
            return binary(binary);
        } else if (node instanceof Node.Not not) {
            ToNumber operand = number(not.operand());
            return cells -> 1 - truth(operand.on(cells));
        } else if (node instanceof Node.Minus minus) {
            ToNumber operand = number(minus.operand());
            return cells -> -operand.on(cells);
        } else if (node instanceof Node.IsNull test) {
            ToValue subject = value(test.subject());
            return cells -> subject.on(cells).isMissing() == test.negated() ? 0 : 1;
        } else if (node instanceof Node.In in) {
            return negatedIf(in.negated(), in(value(in.subject()), values(in.options())));
        } else if (node instanceof Node.Between test) {
            return negatedIf(
                    test.negated(),
                    between(value(ordered(test.subject())), value(ordered(test.low())), value(ordered(test.high()))));
        } else if (node instanceof Node.Call call && call.function() != Builtin.COALESCE) {
            return call(call.function(), numbers(call.arguments()));
        }
        ToValue value = value(node);
        return cells -> amount(value.on(cells));
    }

    private List<ToValue> values(List<Node> nodes) {
        return nodes.stream().map(this::value).toList();
    }

    private List<ToNumber> numbers(List<Node> nodes) {
        return nodes.stream().map(this::number).toList();
    }

    private ToNumber binary(Node.Binary node) {
        Operator operator = node.operator();
        return switch (operator) {
            case OR, AND -> logic(number(node.left()), number(node.right()), operator == Operator.OR ? 1 : 0);
            case EQUAL, UNEQUAL -> comparison(operator, node.left(), node.right());
            case LESS, AT_MOST, MORE, AT_LEAST -> comparison(operator, ordered(node.left()), ordered(node.right()));
            case ADD, SUBTRACT, MULTIPLY, DIVIDE -> {
                ToNumber left = number(node.left());
                ToNumber right = number(node.right());
                yield cells -> finite(arithmetic(operator, left.on(cells), right.on(cells)))
                        .number();
            }
        };
    }

    /** Returns an operand of an ordering, in which text that spells a number has that number too. */
    private Node ordered(Node operand) {
        if (ordersTextAsNumbers
                && operand instanceof Node.Literal literal
                && literal.value().text() != null) {
            return new Node.Literal(new Value(
                    literal.value().text(),
                    Value.ofLabel(literal.value().label()).number()));
        }
        return operand;
    }

    private ToNumber comparison(Operator operator, Node left, Node right) {
        // Nearly every comparison in a rule has this form, so it is worth saving two calls.
        if (left instanceof Node.Column column && right instanceof Node.Literal literal) {
            int place = column.place();
            Value constant = literal.value();
            return cells -> compare(operator, cells.apply(place), constant);
        }
        ToValue a = value(left);
        ToValue b = value(right);
        return cells -> compare(operator, a.on(cells), b.on(cells));
    }

    private static ToNumber call(Builtin function, List<ToNumber> arguments) {
        ToNumber first = arguments.get(0);
        return switch (function) {
            case LEAST ->
                cells -> arguments.stream()
                        .mapToDouble(each -> each.on(cells))
                        .min()
                        .orElseThrow();
            case GREATEST ->
                cells -> arguments.stream()
                        .mapToDouble(each -> each.on(cells))
                        .max()
                        .orElseThrow();
            case ABS -> cells -> Math.abs(first.on(cells));
            case EXP -> cells -> finite(StrictMath.exp(first.on(cells))).number();
            case LN -> cells -> logarithm(first.on(cells));
            case COALESCE -> throw new IllegalArgumentException("coalesce gives a value, which need not be a number");
        };
    }

    /**
     * Joins two operands in three-valued logic.
     *
     * @param deciding the truth of one operand that settles the result: 1 for {@code or}, and 0 for {@code and}
     */
    private static ToNumber logic(ToNumber first, ToNumber second, double deciding) {
        return cells -> {
            double left = truth(first.on(cells));
            if (left == deciding) {
                return deciding;
            }
            double right = truth(second.on(cells));
            return right == deciding ? deciding : Double.isNaN(left) ? left : right;
        };
    }

    private static ToNumber negatedIf(boolean negated, ToNumber test) {
        return negated ? cells -> 1 - test.on(cells) : test;
    }

    private static double truth(double number) {
        if (number != 0 && number != 1 && !Double.isNaN(number)) {
            throw new FormulaException(Findings.quote(Spelling.of(number)) + " is neither true nor false.");
        }
        return number;
    }

    private static ToNumber in(ToValue subject, List<ToValue> options) {
        return cells -> {
            Value value = subject.on(cells);
            double found = 0;
            for (ToValue option : options) {
                double equal = compare(Operator.EQUAL, value, option.on(cells));
                if (equal == 1) {
                    return 1;
                }
                found += equal;
            }
            return found;
        };
    }

    private static ToNumber between(ToValue subject, ToValue low, ToValue high) {
        return cells -> {
            Value value = subject.on(cells);
            double above = compare(Operator.AT_LEAST, value, low.on(cells));
            double below = above == 0 ? 0 : compare(Operator.AT_MOST, value, high.on(cells));
            return below == 0 ? 0 : above * below;
        };
    }

    private ToValue firstCase(Node.Case node) {
        List<ToNumber> conditions = numbers(node.conditions());
        List<ToValue> results = values(node.results());
        ToValue otherwise = value(node.otherwise());
        return cells -> {
            for (int i = 0; i < conditions.size(); i++) {
                if (truth(conditions.get(i).on(cells)) == 1) {
                    return results.get(i).on(cells);
                }
            }
            return otherwise.on(cells);
        };
    }

    private ToValue firstPresent(List<Node> nodes) {
        List<ToValue> arguments = values(nodes);
        boolean numeric = nodes.get(nodes.size() - 1).isWrittenAsNumber();
        return cells -> {
            for (ToValue argument : arguments) {
                Value value = argument.on(cells);
                if (!value.isMissing() && !(numeric && isNone(value))) {
                    return value;
                }
            }
            return Value.MISSING;
        };
    }

    private static double compare(Operator operator, Value a, Value b) {
        double difference = a.number() - b.number();
        if (Double.isNaN(difference)) {
            difference = differenceOfOthers(a, b, operator == Operator.EQUAL || operator == Operator.UNEQUAL);
        }
        boolean holds = switch (operator) {
            case EQUAL -> difference == 0;
            case UNEQUAL -> difference != 0;
            case LESS -> difference < 0;
            case AT_MOST -> difference <= 0;
            case MORE -> difference > 0;
            default -> difference >= 0;
        };
        return Double.isNaN(difference) ? Double.NaN : holds ? 1 : 0;
    }

    /**
     * Orders two values that are not both numbers, by the sign of the result, which is NaN if either is null. They are
     * still compared as numbers if one of them can be nothing else.
     */
    private static double differenceOfOthers(Value a, Value b, boolean forEquality) {
        if (a.isMissing() || b.isMissing()) {
            return Double.NaN;
        }
        boolean numeric = a.text() == null || b.text() == null || !Double.isNaN(a.number() + b.number());
        return !numeric || (forEquality && Double.isNaN(a.amount() + b.amount()))
                ? a.label().compareTo(b.label())
                : amount(asNumber(a)) - amount(asNumber(b));
    }

    /** Converts a label that spells a whole number to that number. As in SQL, '30' beside a number is 30. */
    private static Value asNumber(Value value) {
        return Double.isNaN(value.number()) && Labels.isWhole(value.label())
                ? Value.of(Double.parseDouble(value.label()))
                : value;
    }

    private static double arithmetic(Operator operator, double a, double b) {
        if (operator == Operator.DIVIDE && b == 0 && !Double.isNaN(a)) {
            throw new FormulaException(
                    "It divides by zero. Guard the division with case, as in: case when n > 0 then x / n else 0 end.");
        }
        return switch (operator) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            default -> a / b;
        };
    }

    private static double logarithm(double number) {
        if (number <= 0) {
            throw new FormulaException("It takes ln of " + Spelling.of(number) + ", which is not above 0.");
        }
        return StrictMath.log(number);
    }

    private static double amount(Value value) {
        double amount = value.amount();
        if (Double.isNaN(amount) && !value.isMissing() && !isNone(value)) {
            throw new FormulaException(Findings.quote(value.label()) + " is no number.");
        }
        return amount;
    }

    /**
     * Returns whether a value is the word None. Python writes a missing number so, but among labels it is one like any
     * other.
     */
    private static boolean isNone(Value value) {
        return "none".equalsIgnoreCase(value.text());
    }
}
