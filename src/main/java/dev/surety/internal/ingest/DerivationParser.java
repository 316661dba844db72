package dev.surety.internal.ingest;

import static java.util.stream.Collectors.joining;

import dev.surety.internal.expression.Expression;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.Derivations;
import dev.surety.table.Findings;
import dev.surety.table.FormulaException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads the parameters {@code compute} and {@code where}. */
public final class DerivationParser {
    private static final int MOST_COMPUTED = 50;
    private static final Pattern DEFINITION = Pattern.compile("([\\p{L}_][\\p{L}\\p{N}_ ]{0,99}):(.*)", Pattern.DOTALL);

    private DerivationParser() {}

    /**
     * Parses the computed columns and the filter, either of which may be a list. All of the filter's conditions must
     * hold.
     */
    public static Derivations parse(@Nullable String compute, @Nullable String where) {
        List<String> definitions = Expression.split(StringUtils.defaultString(compute));
        if (definitions.size() > MOST_COMPUTED) {
            throw new MalformedRequestException("compute", "At most " + MOST_COMPUTED + " columns can be computed.");
        }
        List<String> conditions = Expression.split(StringUtils.defaultString(where));
        return new Derivations(
                definitions.stream().map(DerivationParser::computed).toList(),
                conditions.isEmpty()
                        ? null
                        : expression(
                                "where",
                                conditions.size() == 1
                                        ? conditions.get(0)
                                        : conditions.stream().collect(joining(") and (", "(", ")"))));
    }

    /** Returns the definitions in their canonical spelling, which reads back as they are. */
    public static String spelling(List<Derivations.Computed> computed) {
        return computed.stream().map(each -> each.name() + ":" + each.formula()).collect(joining("; "));
    }

    private static Derivations.Computed computed(String definition) {
        Matcher parts = DEFINITION.matcher(definition);
        if (!parts.matches()) {
            throw new MalformedRequestException(
                    "compute",
                    Findings.quote(definition)
                            + " must be a name, a colon and an expression, as in profit:8*bought - 0.2.");
        }
        return new Derivations.Computed(parts.group(1).strip(), expression("compute", parts.group(2)));
    }

    private static Expression expression(String parameter, String source) {
        try {
            Expression expression = Expression.parseForFile(source);
            if (parameter.equals("where") && !expression.windows().isEmpty()) {
                throw new FormulaException(
                        "A filter keeps or drops whole episodes, so it cannot use times, lag or lead.");
            }
            return expression;
        } catch (FormulaException e) {
            throw new MalformedRequestException(
                    parameter, "In " + Findings.quote(source.strip()) + ": " + e.sentence());
        }
    }
}
