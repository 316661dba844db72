package dev.surety.internal.export;

import static dev.surety.internal.export.JsonLogic.all;
import static dev.surety.internal.export.JsonLogic.any;
import static dev.surety.internal.export.JsonLogic.array;
import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.export.LogicValue.Kind;
import dev.surety.internal.expression.Builtin;
import dev.surety.internal.expression.Operator;
import dev.surety.internal.format.window.WindowFunction;
import dev.surety.table.Findings;
import dev.surety.table.Spelling;
import dev.surety.table.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Surety's expressions in JsonLogic. Its evaluators disagree on how they convert between types, so equality is always strict, and
 * nothing is converted unless Surety would need a number there too.
 */
final class LogicLanguage implements Language<LogicValue> {
    private static final String YES = array(Stream.concat(Stream.of(JsonLogic.TRUE), spellings(Words.YES)));
    private static final String NO = array(Stream.concat(Stream.of(JsonLogic.FALSE), spellings(Words.NO)));
    private static final String NONE = array(spellings(List.of(Words.NONE)));

    /** Reads a column from the evaluation context. A missing attribute is null, and a NaN is not itself. */
    @Override
    public LogicValue cell(String column, Gaps gaps) {
        if (!column.matches("[^\\\\/.$][^\\\\/]*")) {
            throw new Refusal(
                    "format",
                    "flagd would take the name %s for a path. Rename the column.".formatted(Findings.quote(column)));
        }
        String value = "{\"var\":" + JsonLogic.text(column.replaceAll("\\[(\\d+)]", ".$1")) + "}";
        Stream<String> words = spellings(Words.MISSING.stream()
                .filter(word ->
                        word.isEmpty() || gaps == Gaps.ALL || (gaps == Gaps.ALL_BUT_NA && !word.equals(Words.NA)))
                .toList());
        String isPresent = all(
                JsonLogic.call("!==", value, JsonLogic.NULL),
                JsonLogic.call("===", value, value),
                JsonLogic.not(isAmong(value, array(words))));
        return ofAnyType(Kind.CELL, value, isPresent);
    }

    @Override
    public LogicValue literal(Value value) {
        String text = value.text();
        double amount = text == null || !Double.isNaN(value.amount()) ? value.amount() : Words.numberSpelt(text);
        String number = Double.isNaN(amount) ? "0" : Spelling.of(amount);
        return LogicValue.of(
                text == null ? Kind.NUMBER : Kind.LABEL,
                text == null ? number : JsonLogic.text(text),
                Boolean.toString(!value.isMissing()),
                number,
                Boolean.toString(!Double.isNaN(amount)),
                value);
    }

    @Override
    public LogicValue computed(String name, LogicValue value) {
        return value.kind() == Kind.LABEL ? ofAnyType(Kind.CELL, value.value(), value.isPresent()) : value;
    }

    @Override
    public LogicValue asFeature(LogicValue value) {
        return value.kind() == Kind.CELL ? ofAnyType(Kind.FEATURE, value.value(), value.isPresent()) : value;
    }

    @Override
    public LogicValue label(List<LogicValue> parts, List<FlagSpelling> flags) {
        List<String> pieces = new ArrayList<>();
        for (int place = 0; place < parts.size(); place++) {
            LogicValue part = parts.get(place);
            pieces.add(JsonLogic.text(place == 0 ? "" : "|"));
            pieces.add(
                    part.kind() == Kind.LABEL
                            ? part.value()
                            : JsonLogic.call(
                                    "if",
                                    isAmong(part.value(), "[true,1]"),
                                    JsonLogic.text(flags.get(place).yes()),
                                    isAmong(part.value(), "[false,0]"),
                                    JsonLogic.text(flags.get(place).no()),
                                    part.value()));
        }
        return LogicValue.of(
                parts.size() == 1 ? Kind.LABEL : Kind.JOINED,
                JsonLogic.call("cat", pieces),
                all(parts.stream().map(LogicValue::isPresent).toArray(String[]::new)),
                "0",
                JsonLogic.FALSE,
                null);
    }

    @Override
    public LogicValue isIn(LogicValue subject, List<LogicValue> options) {
        if (subject.constant() == null
                && options.stream()
                        .allMatch(option ->
                                option.constant() != null && !option.constant().isMissing())) {
            return LogicValue.guarded(
                    subject.isPresent(),
                    isAmong(
                            subject.value(),
                            array(options.stream()
                                    .flatMap(option -> equalTo(requireNonNull(option.constant()), subject.kind()))
                                    .distinct())));
        }
        List<LogicValue> tests =
                options.stream().map(option -> equal(subject, option)).toList();
        return tests.stream()
                .reduce((left, right) -> logic(Operator.OR, left, right))
                .orElseThrow();
    }

    /** Compares two values by order. Two strings are ordered as text, as dates are. */
    @Override
    public LogicValue order(Operator operator, LogicValue left, LogicValue right) {
        if (Stream.of(left, right).anyMatch(side -> side.constant() != null && side.kind() == Kind.LABEL)) {
            throw new Refusal(
                    "format",
                    "flagd's evaluators disagree on the order of text. List the labels with in, and write numbers without quotes.");
        }
        // The evaluator for JavaScript loses track of its left operand's type unless the right one is a literal.
        String test = right.constant() != null
                ? JsonLogic.call(operator.symbol(), left.amount(), right.amount())
                : JsonLogic.call(operator.symbol(), JsonLogic.call("-", left.amount(), right.amount()), "0");
        LogicValue ofAmounts = LogicValue.guarded(all(left.hasAmount(), right.hasAmount()), test);
        if (left.kind() == Kind.NUMBER || right.kind() == Kind.NUMBER) {
            return ofAmounts;
        }
        String areText = all(isText(left), isText(right));
        LogicValue ofText = LogicValue.guarded(
                all(left.isPresent(), right.isPresent()),
                JsonLogic.call(operator.symbol(), left.value(), right.value()));
        return LogicValue.ofCondition(
                JsonLogic.call("if", areText, ofText.holds(), ofAmounts.holds()),
                JsonLogic.call("if", areText, ofText.fails(), ofAmounts.fails()));
    }

    @Override
    public LogicValue logic(Operator operator, LogicValue left, LogicValue right) {
        return operator == Operator.AND
                ? LogicValue.ofCondition(all(left.holds(), right.holds()), any(left.fails(), right.fails()))
                : LogicValue.ofCondition(any(left.holds(), right.holds()), all(left.fails(), right.fails()));
    }

    @Override
    public LogicValue not(LogicValue condition) {
        return LogicValue.ofCondition(/* holds= */ condition.fails(), /* fails= */ condition.holds());
    }

    @Override
    public LogicValue isNull(LogicValue value) {
        return not(isUsable(value, false));
    }

    @Override
    public LogicValue isUsable(LogicValue value, boolean asNumber) {
        return LogicValue.guarded(
                JsonLogic.TRUE,
                asNumber && value.kind() != Kind.NUMBER
                        ? all(value.isPresent(), JsonLogic.not(isAmong(value.value(), NONE)))
                        : value.isPresent());
    }

    @Override
    public LogicValue arithmetic(Operator operator, LogicValue left, LogicValue right) {
        String byNonZero = operator == Operator.DIVIDE ? JsonLogic.call("!==", right.amount(), "0") : JsonLogic.TRUE;
        return LogicValue.ofNumber(
                JsonLogic.call(operator.symbol(), left.amount(), right.amount()),
                all(left.hasAmount(), right.hasAmount(), byNonZero));
    }

    @Override
    public LogicValue call(Builtin function, List<LogicValue> arguments) {
        List<String> amounts = arguments.stream().map(LogicValue::amount).toList();
        String amount = switch (function) {
            case LEAST -> JsonLogic.call("min", amounts);
            case GREATEST -> JsonLogic.call("max", amounts);
            case ABS -> JsonLogic.call("max", amounts.get(0), JsonLogic.call("-", "0", amounts.get(0)));
            case EXP, LN ->
                throw new Refusal(
                        "format",
                        "flagd has no %s. Work that value out in the application, and upload the log with it as a feature."
                                .formatted(function.symbol()));
            case COALESCE -> throw new IllegalArgumentException("coalesce is translated as a case");
        };
        return LogicValue.ofNumber(
                amount, all(arguments.stream().map(LogicValue::hasAmount).toArray(String[]::new)));
    }

    @Override
    public LogicValue firstCase(List<LogicValue> conditions, List<LogicValue> results, LogicValue otherwise) {
        Function<Function<LogicValue, String>, String> first = part -> JsonLogic.call(
                "if",
                Stream.concat(
                                IntStream.range(0, conditions.size())
                                        .boxed()
                                        .flatMap(place -> Stream.of(
                                                conditions.get(place).holds(), part.apply(results.get(place)))),
                                Stream.of(part.apply(otherwise)))
                        .toList());
        Set<Kind> kinds = Stream.concat(results.stream(), Stream.of(otherwise))
                .filter(result -> !result.isPresent().equals(JsonLogic.FALSE))
                .map(LogicValue::kind)
                .collect(Collectors.toSet());
        Kind kind = kinds.size() == 1
                ? kinds.iterator().next()
                : kinds.contains(Kind.JOINED) ? Kind.JOINED : kinds.contains(Kind.CELL) ? Kind.CELL : Kind.FEATURE;
        return LogicValue.of(
                kind,
                first.apply(LogicValue::value),
                first.apply(LogicValue::isPresent),
                first.apply(LogicValue::amount),
                first.apply(LogicValue::hasAmount),
                null);
    }

    @Override
    public LogicValue window(WindowFunction function, LogicValue operand) {
        throw new Refusal(
                "format",
                "The policy reads earlier rows, and flagd sees one decision at a time. Export it as sql. Or have the application keep the count, "
                        + "upload the log with that as a feature, and write the rule on it.");
    }

    private static LogicValue ofAnyType(Kind kind, String value, String isPresent) {
        String amount = JsonLogic.call(
                "if", isAmong(value, YES), "1", isAmong(value, NO), "0", JsonLogic.call("*", value, "1"));
        return LogicValue.of(kind, value, isPresent, amount, all(isPresent, JsonLogic.not(isAmong(value, NONE))), null);
    }

    /** Returns all that a value of this kind can be when it equals a literal. */
    private static Stream<String> equalTo(Value literal, Kind kind) {
        String text = literal.text();
        if (kind == Kind.JOINED && literal.label().contains("\\")) {
            throw new Refusal(
                    "format",
                    "flagd cannot build the state %s, since a part of it holds a bar or a backslash."
                            .formatted(Findings.quote(literal.label())));
        } else if (kind == Kind.LABEL || kind == Kind.JOINED) {
            return Stream.concat(
                    Stream.of(JsonLogic.text(literal.label())),
                    text == null ? flagWords(literal.number()) : Stream.empty());
        }
        double spelt = text == null ? literal.number() : Words.numberSpelt(text);
        double amount = Double.isNaN(spelt) ? literal.amount() : spelt;
        List<String> equal = new ArrayList<>(List.of(JsonLogic.text(literal.label())));
        if (!Double.isNaN(kind == Kind.CELL ? spelt : amount)) {
            equal.addAll(List.of(Spelling.of(amount), JsonLogic.text(Spelling.of(amount))));
        }
        if (amount == 0 || amount == 1) {
            equal.add(Boolean.toString(amount == 1));
        }
        return Stream.concat(equal.stream(), text == null && kind != Kind.NUMBER ? flagWords(amount) : Stream.empty());
    }

    private static Stream<String> flagWords(double amount) {
        return spellings(amount == 1 ? Words.YES : amount == 0 ? Words.NO : List.of());
    }

    /**
     * Tests two values for equality. Two words are equal only if they are the same. Beside a number, a flag counts as 1
     * or 0.
     */
    private LogicValue equal(LogicValue left, LogicValue right) {
        if (left.constant() == null
                && right.constant() != null
                && !right.constant().isMissing()) {
            return isIn(left, List.of(right));
        } else if (left.constant() != null && !left.constant().isMissing() && right.constant() == null) {
            return isIn(right, List.of(left));
        }
        String test = left.kind() == Kind.NUMBER && right.kind() == Kind.NUMBER
                ? JsonLogic.call("===", left.amount(), right.amount())
                : JsonLogic.call(
                        "if",
                        all(isText(left), isText(right)),
                        JsonLogic.call("===", left.value(), right.value()),
                        JsonLogic.call("===", spelt(left), spelt(right)));
        return LogicValue.guarded(all(left.isPresent(), right.isPresent()), test);
    }

    private static String spelt(LogicValue value) {
        return JsonLogic.call(
                "if",
                isAmong(value.value(), YES),
                JsonLogic.text("1"),
                isAmong(value.value(), NO),
                JsonLogic.text("0"),
                JsonLogic.call("cat", JsonLogic.text(""), value.value()));
    }

    /**
     * Returns the test of whether a value is text. A feature's "1" and "0" are numbers, which matters beside a flag.
     */
    private static String isText(LogicValue value) {
        if (value.kind() != Kind.CELL && value.kind() != Kind.FEATURE) {
            return Boolean.toString(value.kind() != Kind.NUMBER);
        }
        return all(
                JsonLogic.not(isAmong(
                        value.value(), value.kind() == Kind.FEATURE ? "[true,false,\"1\",\"0\"]" : "[true,false]")),
                JsonLogic.call("===", value.value(), JsonLogic.call("cat", JsonLogic.text(""), value.value())));
    }

    private static String isAmong(String value, String array) {
        return JsonLogic.call("in", value, array);
    }

    /**
     * Returns each word's usual spellings. JsonLogic cannot ignore case, so a word is listed in the ways in which tools
     * write it.
     */
    private static Stream<String> spellings(List<String> words) {
        return words.stream()
                .flatMap(word -> Stream.of(
                        word, word.toUpperCase(Locale.ROOT), word.equals("nan") ? "NaN" : StringUtils.capitalize(word)))
                .distinct()
                .map(JsonLogic::text);
    }
}
