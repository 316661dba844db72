package dev.surety.pages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.Guardrail;
import dev.surety.certification.Interval;
import dev.surety.engine.mdp.Refusal;
import dev.surety.table.Findings;
import dev.surety.table.Spelling;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The form's guardrails, each asked as "this may rise, or fall, by at most so much". No direction is ever assumed. */
final class FormGuardrails {
    private static final int LEAST_ROWS = 2;

    private FormGuardrails() {}

    /** Returns the prefixes of the rows to show, which end in an empty one while there is room for it. */
    static List<String> rows(FormFields form) {
        int filled = IntStream.range(0, Guardrail.MOST)
                        .filter(i -> isFilled(form.fields(prefix(i))))
                        .max()
                        .orElse(-1)
                + 1;
        return IntStream.range(0, Math.min(Guardrail.MOST, Math.max(LEAST_ROWS, filled + 1)))
                .mapToObj(FormGuardrails::prefix)
                .toList();
    }

    static Stream<String> metrics(FormFields form) {
        return rows(form).stream().map(row -> form.get(row + "metric").strip());
    }

    /** @throws Refusal for a row that is only half filled in */
    static List<Guardrail> of(FormFields form) {
        return IntStream.range(0, Guardrail.MOST)
                .filter(i -> isFilled(form.fields(prefix(i))))
                .mapToObj(i -> read(form.fields(prefix(i)), i + 1))
                .toList();
    }

    /** Returns the fields that give a guardrail back. */
    static Map<String, String> fieldsOf(Guardrail guardrail, int place) {
        Map<String, String> fields = new HashMap<>();
        BiConsumer<String, @Nullable String> give =
                (name, text) -> fields.put(prefix(place) + name, requireNonNullElse(text, ""));
        Double share = guardrail.relativeMargin();
        Interval range = guardrail.range();
        give.accept("metric", guardrail.metric());
        give.accept("where", guardrail.where());
        give.accept("direction", Boolean.TRUE.equals(guardrail.lowerIsBetter()) ? "rise" : "fall");
        give.accept(
                "most",
                share == null
                        ? Spelling.of(-requireNonNull(guardrail.margin()))
                        : BigDecimal.valueOf(-share).movePointRight(2).toPlainString() + "%");
        give.accept("min", range == null ? null : Spelling.of(range.min()));
        give.accept("max", range == null ? null : Spelling.of(range.max()));
        return fields;
    }

    private static String prefix(int place) {
        return "guardrail" + place + ".";
    }

    private static boolean isFilled(Map<String, String> row) {
        return !row.isEmpty();
    }

    private static Guardrail read(Map<String, String> row, int number) {
        String most = row.get("most");
        if (!row.getOrDefault("direction", "").matches("rise|fall") || most == null) {
            throw new Refusal(
                    "guardrails",
                    "Guardrail %d is half filled in. Say whether it may rise or fall, and by how much at most, or empty its fields."
                            .formatted(number));
        } else if (row.containsKey("min") != row.containsKey("max")) {
            throw new Refusal(
                    "guardrails",
                    "Guardrail %d has only one end of its range. Give its lowest and its highest possible value."
                            .formatted(number));
        }
        boolean relative = most.endsWith("%");
        double margin = number(StringUtils.stripEnd(most, "% "), number)
                .negate()
                .movePointLeft(relative ? 2 : 0)
                .doubleValue();
        return new Guardrail(
                row.get("metric"),
                row.containsKey("min")
                        ? new Interval(
                                number(row.get("min"), number).doubleValue(),
                                number(row.get("max"), number).doubleValue())
                        : null,
                relative ? null : margin,
                relative ? margin : null,
                "rise".equals(row.get("direction")),
                row.get("where"),
                null,
                null);
    }

    private static BigDecimal number(@Nullable String text, int guardrail) {
        String given = requireNonNullElse(text, "");
        if (!given.matches("[-+]?(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE][-+]?\\d{1,2})?")) {
            throw new Refusal(
                    "guardrails",
                    "In guardrail %d, %s must be a number with a decimal point, as in 0.005."
                            .formatted(guardrail, Findings.quote(given)));
        }
        return new BigDecimal(given);
    }
}
