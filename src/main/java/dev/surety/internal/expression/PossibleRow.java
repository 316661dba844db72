package dev.surety.internal.expression;

import dev.surety.table.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stands for every row that there could be, logged or not, so that a statement about conditions can be proved by cases.
 *
 * <p>A case settles a comparison only when it is asked for. Comparisons of one subject with literals are settled
 * together, by the literal that the subject equals and by its place among the numbers. Any other comparison may come
 * out either way, or as null. So the cases cover every real row, and may hold some that no row could match.
 */
public final class PossibleRow {
    /** A proof that needs more comparisons than this is given up. */
    private static final int MOST_STEPS = 2_000_000;

    private static final double UNKNOWN = 0.5;

    /** Maps each subject's spelling to the literals that it is compared with. */
    private final Map<String, Literals> literals = new HashMap<>();

    private final IdentityHashMap<Node, String> spellings = new IdentityHashMap<>();

    /** The choices of the present case in the order of their making, each with its number of options. */
    private final List<int[]> path = new ArrayList<>();

    private final Map<Object, Integer> chosen = new HashMap<>();
    private int steps;

    private record Literals(List<Value> equal, NavigableSet<Double> numbers) {
        /**
         * Returns whether no value could equal two of the literals. A value such as the number 1 equals 1, '1' and
         * 'yes' at once.
         */
        boolean areExclusive() {
            boolean allNumbers = equal.stream().allMatch(value -> value.text() == null);
            double[] amounts = equal.stream()
                    .mapToDouble(value -> Value.ofLabel(value.label()).amount())
                    .filter(amount -> !Double.isNaN(amount))
                    .toArray();
            return allNumbers
                    || (equal.stream().allMatch(value -> value.text() != null)
                            && Arrays.stream(amounts).distinct().count() == amounts.length);
        }
    }

    private PossibleRow() {}

    /**
     * Returns true only if the statement holds for every row. False means that no proof was found.
     *
     * @param conditions all that the statement asks about
     */
    public static boolean alwaysSatisfies(List<Expression> conditions, Predicate<PossibleRow> statement) {
        PossibleRow row = new PossibleRow();
        conditions.forEach(condition -> row.collect(condition.root()));
        while (statement.test(row) && row.steps++ < MOST_STEPS) {
            if (!row.nextCase()) {
                return true;
            }
        }
        return false;
    }

    public boolean meets(Expression condition) {
        return truth(condition.root()) == 1;
    }

    /** Returns one of so many options, counted from 0. The same key gives the same option throughout a case.
     *
     * @param key no text and no list, since comparisons are keyed by those
     */
    public int choose(Object key, int options) {
        return chosen.computeIfAbsent(key, fresh -> {
            if (chosen.size() == path.size()) {
                path.add(new int[] {0, options});
            }
            return path.get(chosen.size())[0];
        });
    }

    private boolean nextCase() {
        chosen.clear();
        while (!path.isEmpty()) {
            int[] last = path.get(path.size() - 1);
            if (++last[0] < last[1]) {
                return true;
            }
            path.remove(path.size() - 1);
        }
        return false;
    }

    private void collect(Node node) {
        if (node instanceof Node.Not not) {
            collect(not.operand());
        } else if (node instanceof Node.In in) {
            in.options().forEach(option -> note(Operator.EQUAL, in.subject(), option));
        } else if (node instanceof Node.Between between) {
            Stream.of(between.low(), between.high()).forEach(end -> note(Operator.LESS, between.subject(), end));
        } else if (node instanceof Node.Binary binary && isLogic(binary.operator())) {
            Stream.of(binary.left(), binary.right()).forEach(this::collect);
        } else if (node instanceof Node.Binary binary) {
            note(binary.operator(), binary.left(), binary.right());
        }
    }

    private void note(Operator operator, Node subject, Node other) {
        Value value = constant(other);
        Literals known = literalsOf(subject);
        if (value != null && isEquality(operator) && !known.equal().contains(value)) {
            known.equal().add(value);
        }
        if (value != null && value.text() == null) {
            known.numbers().add(value.number());
        }
    }

    /** Returns 1 for true, 0 for false and a half for null, so that {@code and} is the least and {@code or} the greatest. */
    private double truth(Node node) {
        steps++;
        if (node instanceof Node.Not not) {
            return 1 - truth(not.operand());
        } else if (node instanceof Node.IsNull test) {
            return isMissing(test.subject()) == test.negated() ? 0 : 1;
        } else if (node instanceof Node.In in) {
            double found = in.options().stream()
                    .mapToDouble(option -> compare(Operator.EQUAL, in.subject(), option))
                    .max()
                    .orElse(0);
            return in.negated() ? 1 - found : found;
        } else if (node instanceof Node.Between test) {
            double within = Math.min(
                    compare(Operator.AT_LEAST, test.subject(), test.low()),
                    compare(Operator.AT_MOST, test.subject(), test.high()));
            return test.negated() ? 1 - within : within;
        } else if (node instanceof Node.Binary binary && isLogic(binary.operator())) {
            double deciding = binary.operator() == Operator.OR ? 1 : 0;
            double left = truth(binary.left());
            return left == deciding
                    ? left
                    : deciding == 1 ? Math.max(left, truth(binary.right())) : Math.min(left, truth(binary.right()));
        } else if (node instanceof Node.Binary binary) {
            return compare(binary.operator(), binary.left(), binary.right());
        }
        return eitherWay(spelling(node));
    }

    private double compare(Operator operator, Node subject, Node other) {
        steps++;
        return switch (operator) {
            case UNEQUAL -> 1 - compare(Operator.EQUAL, subject, other);
            case AT_LEAST -> 1 - compare(Operator.LESS, subject, other);
            case AT_MOST -> 1 - compare(Operator.MORE, subject, other);
            case EQUAL, LESS, MORE ->
                withLiteral(operator, subject, constant(other))
                        .orElseGet(() -> eitherWay(List.of(spelling(subject), operator, spelling(other))));
            case OR, AND, ADD, SUBTRACT, MULTIPLY, DIVIDE ->
                eitherWay(List.of(spelling(subject), operator, spelling(other)));
        };
    }

    /**
     * Returns the truth of a comparison with a literal, or empty if it cannot be tied to the subject's other
     * comparisons.
     */
    private OptionalDouble withLiteral(Operator operator, Node subject, @Nullable Value literal) {
        Literals known = literalsOf(subject);
        if (literal == null || (operator == Operator.EQUAL ? !known.areExclusive() : literal.text() != null)) {
            return OptionalDouble.empty();
        } else if (isMissing(subject)) {
            return OptionalDouble.of(UNKNOWN);
        }
        int equals = known.areExclusive()
                ? choose(List.of(spelling(subject), "equals"), known.equal().size() + 1)
                : known.equal().size();
        Value own = equals < known.equal().size() ? known.equal().get(equals) : null;
        if (operator == Operator.EQUAL) {
            return OptionalDouble.of(literal.equals(own) ? 1 : 0);
        }
        // The odd places are the numbers themselves, and the even ones lie around them. The last is for "None".
        int none = 2 * known.numbers().size() + 1;
        int place = own != null && own.text() == null
                ? placeOf(own, known)
                : choose(List.of(spelling(subject), "place"), none + 1);
        int sign = Integer.signum(place - placeOf(literal, known));
        return OptionalDouble.of(place == none ? UNKNOWN : sign == (operator == Operator.LESS ? -1 : 1) ? 1 : 0);
    }

    private static int placeOf(Value number, Literals known) {
        return 2 * known.numbers().headSet(number.number()).size() + 1;
    }

    private boolean isMissing(Node subject) {
        return choose(List.of(spelling(subject), "missing"), 2) == 1;
    }

    private double eitherWay(Object key) {
        return choose(key, 3) / 2.0;
    }

    private Literals literalsOf(Node subject) {
        return literals.computeIfAbsent(spelling(subject), key -> new Literals(new ArrayList<>(), new TreeSet<>()));
    }

    private String spelling(Node node) {
        return spellings.computeIfAbsent(node, Printer.CANONICAL::print);
    }

    /** Returns the value of a literal other than null, with its sign. */
    private static @Nullable Value constant(Node node) {
        if (node instanceof Node.Minus minus && minus.operand() instanceof Node.Literal literal) {
            return literal.value().text() == null && !literal.value().isMissing()
                    ? Value.of(-literal.value().number())
                    : null;
        }
        return node instanceof Node.Literal literal && !literal.value().isMissing() ? literal.value() : null;
    }

    private static boolean isLogic(Operator operator) {
        return operator == Operator.AND || operator == Operator.OR;
    }

    private static boolean isEquality(Operator operator) {
        return operator == Operator.EQUAL || operator == Operator.UNEQUAL;
    }
}
