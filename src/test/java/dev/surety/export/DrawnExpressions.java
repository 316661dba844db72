package dev.surety.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Draws expressions on an {@link AwkwardTable} that Surety can work out on every row. */
final class DrawnExpressions {
    private static final String REGION = "\"Re\"\"gion\"";
    private static final List<String> NUMBERS = List.of("age", "spent", "rate", "price", "active", "agreed", "score");
    private static final List<String> AMOUNTS =
            List.of("0", "1", "2", "3", "0.1", "0.3", "2.5", "30", "-2", "1e-7", "10001");
    private static final List<String> LABELS = List.of(
            "'NA'",
            "'EU'",
            "'o''x'",
            "'a\\b'",
            "'Zürich'",
            "'007'",
            "'10001'",
            "'SW1'",
            "'None'",
            "'yes'",
            "'1'",
            "'2.5'",
            "'surety_age'",
            "'%s'",
            "'2024-01-02'",
            "'12e345'",
            "1234567890123456",
            "7",
            "10001",
            "1",
            "true",
            "null");

    private final Random random;
    private final boolean forFlagd;
    private final List<String> numbers = new ArrayList<>(NUMBERS);
    private final List<String> labels = new ArrayList<>(List.of("zip", REGION, "joined"));
    private final List<String> fixed =
            new ArrayList<>(List.of("member", "member = 't'", "member <> 'f'", "member = 1", "active", "agreed"));

    /** @param forFlagd leaves out what flagd cannot do */
    DrawnExpressions(Random random, boolean forFlagd) {
        this.random = random;
        this.forFlagd = forFlagd;
    }

    /** Lets later expressions read a computed number, a computed label, and the state in these conditions. */
    void learn(String number, String label, List<String> conditions) {
        numbers.add(number);
        labels.add(label);
        fixed.addAll(conditions);
    }

    String condition(int depth) {
        String not = random.nextBoolean() ? " not" : "";
        return switch (random.nextInt(depth == 0 ? 8 : forFlagd ? 11 : 14)) {
            case 0, 1 -> number(depth) + " " + any(List.of("<", "<=", "=", "<>", ">", ">=")) + " " + any(AMOUNTS);
            case 2 -> anything(depth) + any(List.of(" = ", " <> ")) + any(LABELS);
            case 3 -> anything(depth) + not + " in (" + any(LABELS) + ", " + any(LABELS) + ", " + any(AMOUNTS) + ")";
            case 4 -> anything(depth) + " is" + not + " null";
            case 5 -> anything(0) + any(List.of(" = ", " <> ")) + anything(0);
            case 6 -> any(fixed);
            case 7 -> "(0 + " + number(0) + ")" + not + " between " + any(AMOUNTS) + " and " + number(depth);
            case 8 -> "not (" + condition(depth - 1) + ")";
            case 9 -> condition(depth - 1) + " and " + condition(depth - 1);
            case 10 -> "(" + condition(depth - 1) + " or " + condition(depth - 1) + ")";
            case 11 ->
                any(List.of(REGION + " < 'a'", REGION + " >= 'Zebra'", "joined > '2024-01-01'", REGION + " > joined"));
            case 12 ->
                any(List.of(
                        "times(action = 'call') = 0",
                        "lag(action) = 2",
                        "lag(offer) = 'NA'",
                        "lag(reward) > lag(lag(paid))",
                        "step >= 2"));
            default -> "times(" + condition(depth - 1) + ") > " + random.nextInt(2);
        };
    }

    String number(int depth) {
        return switch (random.nextInt(depth == 0 ? 1 : forFlagd ? 9 : 11)) {
            case 0 -> any(numbers);
            case 1 -> "(" + number(depth - 1) + any(List.of(" + ", " - ", " * ")) + number(depth - 1) + ")";
            case 2 -> any(List.of("0.1 * 3 * ", "3 * ", "1 / 2 * ", "-", "member + ")) + "(" + number(depth - 1) + ")";
            case 3 -> number(depth - 1) + " / (abs(" + number(0) + ") + 1)";
            case 4 -> any(List.of("least(", "greatest(")) + number(depth - 1) + ", " + number(0) + ")";
            case 5 -> "coalesce(" + number(depth - 1) + ", " + any(AMOUNTS) + ")";
            case 6 -> "((" + condition(depth - 1) + ") + (" + condition(0) + "))";
            case 7 -> "case when " + condition(depth - 1) + " then " + number(0) + " else " + any(AMOUNTS) + " end";
            case 8 -> "(1 * coalesce(case when zip = 'None' then zip else " + number(0) + " end, 2))";
            case 9 -> "lag(" + number(depth - 1) + ")";
            default -> any(List.of("exp(-abs(%s)) + 0.05", "ln(abs(%s) + 1.5)")).formatted(number(0));
        };
    }

    String anything(int depth) {
        return switch (random.nextInt(depth == 0 ? 3 : forFlagd ? 6 : 7)) {
            case 0, 1 -> any(labels);
            case 2, 3 -> number(depth);
            case 4 -> "coalesce(" + anything(depth - 1) + ", " + any(List.of("'EU'", "'10001'", "7")) + ")";
            case 5 ->
                "case when " + condition(depth - 1) + " then " + any(labels) + " else "
                        + any(List.of("'EU'", "'7'", "1", "null")) + " end";
            default -> "lag(" + anything(depth - 1) + ")";
        };
    }

    private String any(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
