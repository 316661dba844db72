package dev.surety.table;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonPointer;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A part of a cell that holds JSON, such as {@code c.shop.tier} or {@code obs[0]}. Readers write a list of one as its element. */
record NestedPath(String column, JsonPointer pointer) implements Formula {
    private static final Pattern STEP = Pattern.compile("\\.([^.\\[\\]]+)|\\[(\\d{1,9})]");
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .build();

    /** Returns each way of taking the name as a column and a path, the longest column first. */
    static List<NestedPath> readingsOf(String name) {
        List<NestedPath> readings = new ArrayList<>();
        for (int cut = name.length() - 1; cut > 0; cut--) {
            JsonPointer pointer = JsonPointer.empty();
            Matcher step = STEP.matcher(name);
            int at = cut;
            while (step.region(at, name.length()).lookingAt()) {
                pointer = pointer.appendProperty(requireNonNullElse(step.group(1), step.group(2)));
                at = step.end();
            }
            if (at == name.length()) {
                readings.add(new NestedPath(name.substring(0, cut), pointer));
            }
        }
        return readings;
    }

    @Override
    public List<String> columns() {
        return List.of(column);
    }

    @Override
    public Value evaluate(IntFunction<Value> cells) {
        Value whole = cells.apply(0);
        if (whole.isMissing()) {
            return whole;
        }
        if (pointer.getMatchingIndex() >= 0 && pointer.tail().matches() && !Double.isNaN(whole.amount())) {
            return pointer.getMatchingIndex() == 0 ? whole : Value.MISSING;
        }
        JsonNode part = parse(whole.label());
        for (JsonPointer step = pointer; !step.matches(); step = step.tail()) {
            int index = step.getMatchingIndex();
            part = part.isArray()
                    ? part.path(index)
                    : index == 0 && !part.has("0") ? part : part.path(step.getMatchingProperty());
        }
        if (part.isMissingNode() || part.isNull()) {
            return Value.MISSING;
        }
        if (part.isFloatingPointNumber()) {
            return Double.isNaN(part.doubleValue()) ? Value.MISSING : finite(part.doubleValue());
        }
        return Value.of(part.isContainer() ? part.toString() : part.asString());
    }

    private static Value finite(double number) {
        if (Double.isInfinite(number)) {
            throw new FormulaException("The number is not finite.");
        }
        return Value.of(number);
    }

    private JsonNode parse(String text) {
        try {
            if (text.startsWith("{") || text.startsWith("[")) {
                return JSON.readTree(text);
            }
        } catch (JacksonException e) {
            throw hasNoParts(text);
        }
        throw hasNoParts(text);
    }

    private FormulaException hasNoParts(String text) {
        return new FormulaException("The column %s holds %s, which is no JSON list or object."
                .formatted(Findings.quote(column), Findings.quote(text)));
    }
}
