package dev.surety.internal.expression;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.table.FormulaException;
import dev.surety.table.Value;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.simple.JdbcClient;

class ExpressionTest {
    private static final Map<String, String> ROW = Map.of(
            "age", "41", "tier", "gold", "zip", "01234", "vip", "TRUE", "gap", "NA", "order", "2.5", "it's", "a\\b",
            "py", "None");

    private static Value value(String source) {
        Expression expression = Expression.parse(source);
        return expression.evaluate(
                place -> Value.ofLabel(ROW.get(expression.columns().get(place))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1 + 2 * 3 - 4 / 8                                | 6.5
            age in (40, 41) and tier = 'gold' or false       | 1
            not age in (1) and not vip                       | 0
            zip = '01234' and zip <> '1234' and age = '41'   | 1
            8 * vip - 0.2 * (tier = 'gold')                  | 7.8
            case tier when 'silver' then 1 else order end    | 2.5
            coalesce(gap, 0) + coalesce(py, 2)               | 2
            py = 'None' and gap is null and (py > 1) is null | 1
            least(gap, 100)                                  | ``
            gap > 1 or true                                  | 1
            "it's" = 'a\\b'                                  | 1
            tier = 3                                         | 0
            case when age = 41 then 0 else 1 / 0 end         | 0
            """)
    void cellsAreNumbersLabelsFlagsOrGaps(String source, String expected) {
        assertThat(value(source).label()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sqrt(age)             | no function "sqrt"
            age / (age - 41)      | divides by zero
            ln(0)                 | not above 0
            exp(1000)             | passes ±1e100
            tier + 1              | "gold" is no number
            tier < 3              | "gold" is no number
            age and vip           | neither true nor false
            age = 1; drop table x | no part of an expression
            age -- 1              | no part of an expression
            (select 1)            | not well formed
            age like 'x'          | not well formed
            abs(1, 2)             | takes one value
            tier = 'gold          | not closed
            gap = 'N/A'           | is null
            """)
    void whatCannotBeWorkedOutIsNamed(String source, String cause) {
        assertThatThrownBy(() -> value(source))
                .isInstanceOf(FormulaException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void lengthAndDepthHaveLimits() {
        Stream.of(
                        "(".repeat(9) + "1" + ")".repeat(9),
                        "1" + " + 1".repeat(300),
                        "'" + "x".repeat(10_000) + "'",
                        "a in (1" + ",1".repeat(1500) + ")",
                        "- ".repeat(1900) + "1")
                .forEach(source ->
                        assertThatThrownBy(() -> Expression.parse(source)).isInstanceOf(FormulaException.class));
        assertThat(value("(".repeat(8) + "age > 1" + ")".repeat(8)).label()).isEqualTo("1");
    }

    @Test
    void theCanonicalSpellingIsFixed() {
        assertThat(Expression.parse(
                        "((\"age\">=3.50))AND NOT(Tier!='a''b' OR \"my col\" IS NULL) and x-(y-1)in(1e3,-2)"))
                .hasToString("age >= 3.5 and not (Tier <> 'a''b' or \"my col\" is null) and x - (y - 1) in (1000, -2)");
    }

    /** The text as it was typed must mean to PostgreSQL what it means here. */
    @Test
    void agreesWithPostgreSql() {
        JdbcClient database = dev.surety.support.Node.shared().jdbc();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 400; i++) {
            String source = condition(random, 3);
            Map<String, Double> row =
                    Map.of("a", (double) random.nextInt(4), "b", random.nextBoolean() ? Double.NaN : -1.5, "c", 2.0);
            Expression expression = Expression.parse(source);
            String ours = expression
                    .evaluate(place -> Value.of(row.get(expression.columns().get(place))))
                    .label();
            String theirs = database.sql(
                            "select coalesce((%s)::int::text, '') from (select %s::float8 a, nullif('%s'::float8, 'NaN') b, 2::float8 c) r"
                                    .formatted(source, row.get("a"), row.get("b")))
                    .query(String.class)
                    .single();
            assertThat(ours).as("%s on %s", source, row).isEqualTo(theirs);
            assertThat(Expression.parse(expression.toString())).hasToString(expression.toString());
        }
    }

    @Test
    void anyRunOfWordsIsReadOrRefused() {
        List<String> words = List.of(
                "age", "tier", "gap", "1", "0", "'gold'", "(", ")", "(", ")", ",", "+", "-", "*", "/", "<", "=", ">",
                "<>", "and", "or", "not", "in", "between", "is", "null", "true", "case", "when", "then", "else", "end",
                "abs(", "least(", "ln(", "\"", "'", ".", "é", "\u0000");
        SplittableRandom random = new SplittableRandom(2);
        int read = 0;
        for (int i = 0; i < 20_000; i++) {
            String source = random.ints(1 + random.nextInt(7), 0, words.size())
                    .mapToObj(words::get)
                    .collect(joining(" "));
            try {
                Expression expression = Expression.parse(source);
                expression.evaluate(place ->
                        Value.ofLabel(ROW.getOrDefault(expression.columns().get(place), "")));
                assertThat(Expression.parse(expression.toString())).as(source).hasToString(expression.toString());
                read++;
            } catch (FormulaException e) {
                assertThat(e.sentence()).endsWith(".");
            }
        }
        assertThat(read).isGreaterThan(500);
    }

    private static String condition(SplittableRandom random, int depth) {
        String not = random.nextBoolean() ? " not" : "";
        return switch (random.nextInt(depth == 0 ? 4 : 9)) {
            case 0 ->
                number(random, depth)
                        + List.of(" < ", " <= ", " = ", " <> ", " > ", " >= ").get(random.nextInt(6))
                        + number(random, depth);
            case 1 -> number(random, depth) + not + " in (1, " + number(random, 0) + ")";
            case 2 -> number(random, depth) + not + " between " + number(random, 0) + " and " + number(random, depth);
            case 3 -> number(random, depth) + " is" + not + " null";
            case 4 -> "not " + condition(random, depth - 1);
            case 5 -> "(" + condition(random, depth - 1) + ")";
            default ->
                condition(random, depth - 1) + (random.nextBoolean() ? " and " : " or ") + condition(random, depth - 1);
        };
    }

    private static String number(SplittableRandom random, int depth) {
        return switch (random.nextInt(depth == 0 ? 2 : 10)) {
            case 0 -> List.of("a", "b", "c", "- a").get(random.nextInt(4));
            case 1 -> Integer.toString(random.nextInt(4));
            case 2 -> "(" + number(random, depth - 1) + ")";
            case 3 -> number(random, depth - 1) + " / c";
            case 4 -> "abs(" + number(random, depth - 1) + ")";
            case 5 -> "coalesce(b, " + number(random, depth - 1) + ")";
            case 6 -> "case when " + condition(random, depth - 1) + " then " + number(random, 0) + " end";
            default ->
                number(random, depth - 1)
                        + List.of(" + ", " - ", " * ").get(random.nextInt(3))
                        + number(random, depth - 1);
        };
    }
}
