package dev.surety.internal.export;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.expression.Builtin;
import dev.surety.internal.expression.Operator;
import dev.surety.internal.format.window.WindowFunction;
import dev.surety.table.Findings;
import dev.surety.table.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Surety's expressions in SQL. A column's type is not known here, and databases disagree on what types allow. So each column is first
 * cast to the text that a file would hold, and read from that as an upload reads it. All arithmetic is in doubles.
 */
final class SqlLanguage implements Language<SqlValue> {
    /** The exponent is limited, since a cast would fail on an id such as 12e345. */
    private static final String NUMBER =
            "[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE]([+]?0?[0-9]?[0-9]|-[012]?[0-9]?[0-9]))?";

    private static final String PADDED = "0[0-9]+";

    /** An id of more digits than this is a label, since a double would lose some. */
    private static final String LONG_ID = "[0-9]{16,}";

    private static final double LEAST_LONG_ID = 1e15;
    private static final String EARLIER_ROWS = "ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING";

    private final Dialect dialect;
    private final SqlScope scope;

    SqlLanguage(Dialect dialect, SqlScope scope) {
        this.dialect = dialect;
        this.scope = scope;
    }

    /**
     * Reads one of the table's columns. A boolean is the mere number 1 or 0, so that it equals whichever word the log
     * had for it.
     */
    @Override
    public SqlValue cell(String column, Gaps gaps) {
        String raw = scope.let(column, dialect.text(scope.column(column)));
        String isBoolean = scope.let(column + " is boolean", dialect.isBoolean(scope.column(column)));
        String amount = scope.let(
                column + " amount",
                "CASE WHEN %s THEN %s WHEN lower(%s) IN %s THEN 1 WHEN lower(%3$s) IN %s THEN 0 END"
                        .formatted(isNumber(raw, PADDED), Dialect.asDouble(raw), raw, list(Words.YES), list(Words.NO)));
        String isGap = gaps == Gaps.NONE
                ? raw + " = ''"
                : "lower(%s) IN %s".formatted(raw, list(Words.MISSING))
                        + (gaps == Gaps.ALL ? "" : " AND lower(%s) <> %s".formatted(raw, Dialect.literal(Words.NA)));
        String text = "CASE WHEN %s OR %s THEN NULL WHEN %s THEN '0' WHEN %s THEN split_part(%s, '.', 1) ELSE %5$s END"
                .formatted(
                        isBoolean,
                        isGap,
                        dialect.matches(raw, "-0[.]0+"),
                        dialect.matches(raw, "(0|-?[1-9][0-9]{0,17})[.]0+"),
                        raw);
        String number =
                "CASE WHEN %s OR %s THEN %s END".formatted(isBoolean, isNumber(raw, PADDED + "|" + LONG_ID), amount);
        return SqlValue.of(scope.let(column + " text", text), scope.let(column + " number", number), amount);
    }

    /**
     * Translates a constant. Surety compares a number with a label by its spelling, which the amount of a text and the
     * text of a long number stand for.
     */
    @Override
    public SqlValue literal(Value value) {
        String text = value.text();
        double amount = text == null || !Double.isNaN(value.amount()) ? value.amount() : Words.numberSpelt(text);
        return new SqlValue(
                text == null ? null : Dialect.literal(text),
                Double.isNaN(value.number()) ? null : Dialect.literal(value.number()),
                Double.isNaN(amount) ? null : Dialect.literal(amount),
                null,
                null,
                value);
    }

    @Override
    public SqlValue computed(String name, SqlValue value) {
        if (value.text() == null) {
            return SqlValue.ofNumber(scope.let(name, value.asDouble()));
        }
        String text = scope.let(name + " text", value.text());
        String read =
                "CASE WHEN %s THEN %s END".formatted(isNumber(text, PADDED + "|" + LONG_ID), Dialect.asDouble(text));
        String number = scope.let(name + " number", coalesce(Stream.of(value.number(), read)));
        String flag = "CASE WHEN lower(%s) IN %s THEN 1 WHEN lower(%1$s) IN %s THEN 0 END"
                .formatted(text, list(Words.YES), list(Words.NO));
        return SqlValue.of(
                text, number, scope.let(name + " amount", coalesce(Stream.of(number, value.amount(), flag))));
    }

    @Override
    public SqlValue asFeature(SqlValue value) {
        return value.text() == null || value.number() == null
                ? value
                : SqlValue.of(
                        scope.let("label", "CASE WHEN %s IS NULL THEN %s END".formatted(value.number(), value.text())),
                        value.number(),
                        value.amount());
    }

    @Override
    public SqlValue label(List<SqlValue> parts, List<FlagSpelling> flags) {
        String joined = IntStream.range(0, parts.size())
                .mapToObj(part -> spelling(parts.get(part), flags.get(part)))
                .map(part -> parts.size() == 1
                        ? part
                        : "replace(replace(%s, chr(92), chr(92) || chr(92)), '|', chr(92) || '|')".formatted(part))
                .collect(joining(" || '|' || "));
        return SqlValue.of(scope.let("label", "(" + joined + ")"), null, null);
    }

    @Override
    public SqlValue isIn(SqlValue subject, List<SqlValue> options) {
        if (subject.text() != null && options.stream().allMatch(option -> isOnlyText(option, subject))) {
            String among = options.size() == 1
                    ? subject.text() + " = " + options.get(0).text()
                    : subject.text() + " IN "
                            + options.stream().map(SqlValue::text).collect(joining(", ", "(", ")"));
            return SqlValue.ofCondition(
                    subject.number() == null ? among : orFalse(among, subject, options.get(0)), among);
        }
        List<SqlValue> tests =
                options.stream().map(option -> equal(subject, option)).toList();
        return tests.size() == 1 ? tests.get(0) : joined(" OR ", tests);
    }

    @Override
    public SqlValue order(Operator operator, SqlValue left, SqlValue right) {
        for (SqlValue side : List.of(left, right)) {
            if (side.constant() != null
                    && side.constant().label().chars().anyMatch(c -> c >= Character.MIN_SURROGATE)) {
                throw new Refusal(
                        "format",
                        "A database would sort the text %s otherwise than Surety does. List the labels with in."
                                .formatted(Findings.quote(side.constant().label())));
            }
        }
        String test = compare(operator, left, right);
        return SqlValue.ofCondition(test, test);
    }

    @Override
    public SqlValue logic(Operator operator, SqlValue left, SqlValue right) {
        return joined(operator == Operator.AND ? " AND " : " OR ", List.of(left, right));
    }

    @Override
    public SqlValue not(SqlValue condition) {
        String negated = "NOT (" + condition.asTruth() + ")";
        return SqlValue.ofCondition(negated, negated);
    }

    @Override
    public SqlValue isNull(SqlValue value) {
        return not(isUsable(value, false));
    }

    @Override
    public SqlValue isUsable(SqlValue value, boolean asNumber) {
        String test = asNumber && value.text() != null
                ? "COALESCE(lower(%s) <> %s, %s)"
                        .formatted(value.text(), Dialect.literal(Words.NONE), value.isPresent())
                : value.isPresent();
        return SqlValue.ofCondition(test, test);
    }

    @Override
    public SqlValue arithmetic(Operator operator, SqlValue left, SqlValue right) {
        String second = operator == Operator.DIVIDE ? "NULLIF(" + right.asDouble() + ", 0)" : right.asDouble();
        return SqlValue.ofNumber("(" + left.asDouble() + " " + operator.symbol() + " " + second + ")");
    }

    /** Databases disagree on whether least and greatest skip a null, and PostgreSQL fails where exp leaves a double's range. */
    @Override
    public SqlValue call(Builtin function, List<SqlValue> arguments) {
        List<String> amounts = arguments.stream().map(SqlValue::asDouble).toList();
        String first = amounts.get(0);
        return SqlValue.ofNumber(
                switch (function) {
                    case LEAST, GREATEST ->
                        "CASE WHEN %s THEN %s(%s) END"
                                .formatted(
                                        amounts.stream()
                                                .map(amount -> amount + " IS NOT NULL")
                                                .collect(joining(" AND ")),
                                        function.symbol(),
                                        String.join(", ", amounts));
                    case ABS -> "abs(" + first + ")";
                    case EXP -> "CASE WHEN %1$s < -745 THEN 0 WHEN %1$s < 709 THEN exp(%1$s) END".formatted(first);
                    case LN -> "ln(CASE WHEN %1$s > 0 THEN %1$s END)".formatted(first);
                    case COALESCE -> throw new IllegalArgumentException("coalesce is translated as a case");
                });
    }

    @Override
    public SqlValue firstCase(List<SqlValue> conditions, List<SqlValue> results, SqlValue otherwise) {
        List<SqlValue> all =
                Stream.concat(results.stream(), Stream.of(otherwise)).toList();
        return SqlValue.of(
                firstOf(conditions, all, SqlValue::text),
                firstOf(
                        conditions,
                        all,
                        value ->
                                value.number() == null || value.constant() == null ? value.number() : value.asDouble()),
                firstOf(conditions, all, value -> value.amount() == null ? null : value.asDouble()));
    }

    @Override
    public SqlValue window(WindowFunction function, SqlValue operand) {
        if (function == WindowFunction.TIMES) {
            return SqlValue.ofNumber(Dialect.asDouble(
                    scope.over("count(CASE WHEN " + operand.asHolds() + " THEN 1 END)", EARLIER_ROWS)));
        }
        return SqlValue.of(
                operand.text() == null ? null : scope.over("lag(CAST(" + operand.text() + " AS VARCHAR))", ""),
                operand.number() == null
                        ? null
                        : scope.over(
                                "lag(" + (operand.constant() == null ? operand.number() : operand.asDouble()) + ")",
                                ""),
                operand.amount() == null ? null : scope.over("lag(" + operand.asDouble() + ")", ""));
    }

    private static @Nullable String firstOf(
            List<SqlValue> conditions, List<SqlValue> results, Function<SqlValue, @Nullable String> part) {
        if (results.stream().allMatch(result -> part.apply(result) == null)) {
            return null;
        }
        IntFunction<String> result = place -> requireNonNullElse(part.apply(results.get(place)), "NULL");
        return IntStream.range(0, conditions.size())
                .mapToObj(place -> " WHEN " + conditions.get(place).asHolds() + " THEN " + result.apply(place))
                .collect(joining("", "CASE", " ELSE " + result.apply(conditions.size()) + " END"));
    }

    /** Returns whether an option is a literal that can equal the subject only by its text. */
    private static boolean isOnlyText(SqlValue option, SqlValue subject) {
        return option.constant() != null
                && option.text() != null
                && (option.amount() == null || subject.amount() == null);
    }

    private SqlValue equal(SqlValue left, SqlValue right) {
        String test = compare(Operator.EQUAL, spelt(left), spelt(right));
        return SqlValue.ofCondition(
                left.text() == null && right.text() == null ? test : orFalse(test, left, right), test);
    }

    /**
     * Gives a long numeric constant its spelling as text. A long id is a label, and equals a number only if that is
     * spelt the same.
     */
    private static SqlValue spelt(SqlValue value) {
        Value constant = value.constant();
        return constant != null && constant.text() == null && constant.number() >= LEAST_LONG_ID
                ? new SqlValue(Dialect.literal(constant.label()), value.number(), value.amount(), null, null, constant)
                : value;
    }

    /**
     * Makes a comparison false where it is null although both values are present. Two values that cannot be compared,
     * such as a number and a word, are unequal.
     */
    private static String orFalse(String test, SqlValue left, SqlValue right) {
        return "COALESCE(%s, CASE WHEN %s THEN FALSE END)"
                .formatted(
                        test,
                        right.isPresent().equals("TRUE")
                                ? left.isPresent()
                                : left.isPresent() + " AND " + right.isPresent());
    }

    /**
     * Returns the SQL that compares two values. Two numbers compare as numbers, and failing that two texts as texts.
     * What is left is a number beside a word.
     */
    private String compare(Operator operator, SqlValue left, SqlValue right) {
        String symbol = " " + operator.symbol() + " ";
        List<String> tests = new ArrayList<>();
        if (left.text() != null && right.text() != null) {
            if (left.number() != null && right.number() != null) {
                tests.add(left.number() + symbol + right.number());
            }
            tests.add((operator == Operator.EQUAL ? left.text() : dialect.byCodePoints(left.text()))
                    + symbol
                    + right.text());
        }
        if (left.amount() != null && right.amount() != null) {
            tests.add((right.constant() == null ? left.amount() : left.asDouble()) + symbol + right.amount());
        }
        return tests.isEmpty() ? "CAST(NULL AS BOOLEAN)" : coalesce(tests.stream());
    }

    private static SqlValue joined(String word, List<SqlValue> conditions) {
        return SqlValue.ofCondition(
                conditions.stream().map(SqlValue::asTruth).collect(joining(word, "(", ")")),
                conditions.stream().map(SqlValue::asHolds).collect(joining(word, "(", ")")));
    }

    private String spelling(SqlValue value, FlagSpelling flags) {
        String number = value.number();
        if (number == null) {
            return requireNonNullElse(value.text(), "CAST(NULL AS VARCHAR)");
        }
        return coalesce(Stream.of(
                value.text(),
                "CASE WHEN %1$s = 1 THEN %2$s WHEN %1$s = 0 THEN %3$s WHEN %1$s = floor(%1$s) AND abs(%1$s) < 1e15 THEN CAST(CAST(%1$s AS BIGINT) AS VARCHAR) ELSE %4$s END"
                        .formatted(
                                number,
                                Dialect.literal(flags.yes()),
                                Dialect.literal(flags.no()),
                                dialect.spelling(number))));
    }

    private String isNumber(String text, String except) {
        return "%s AND NOT %s".formatted(dialect.matches(text, NUMBER), dialect.matches(text, except));
    }

    private static String coalesce(Stream<? extends @Nullable String> parts) {
        List<String> present =
                parts.filter(Objects::nonNull).map(Objects::toString).toList();
        return present.size() == 1 ? present.get(0) : "COALESCE(" + String.join(", ", present) + ")";
    }

    static String list(List<String> labels) {
        return labels.stream().map(Dialect::literal).collect(joining(", ", "(", ")"));
    }
}
