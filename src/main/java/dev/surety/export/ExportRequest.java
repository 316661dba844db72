package dev.surety.export;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.internal.export.Deployment;
import dev.surety.internal.export.Dialect;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.LabelRules;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** How a policy is to be exported. An empty value counts as absent, since a form sends its empty fields too. */
record ExportRequest(
        @Parameter(
                description =
                        "A SELECT, a flag definition for flagd, or the policy that the export follows, as a file for loggingPolicyId.",
                schema =
                        @Schema(
                                allowableValues = {"sql", "flagd", "rules"},
                                defaultValue = "sql"))
        @Nullable
        String format,

        @Parameter(
                description = "The database that runs the SQL.",
                schema =
                        @Schema(
                                allowableValues = {"postgresql", "duckdb", "trino"},
                                defaultValue = "postgresql"))
        @Nullable
        String dialect,

        @Parameter(
                description = "The table that the SQL reads, after its schema if any.",
                schema = @Schema(defaultValue = "decisions"))
        @Nullable
        String table,

        @Parameter(
                description =
                        "The policy that decides where this one leaves it to the baseline, and in a rollout's other arm.")
        @Nullable
        String baselinePolicyId,

        @Parameter(
                description =
                        "Supplies the names, bins and computed columns, so that the export reads the team's raw columns.")
        @Nullable
        String datasetId,

        @Parameter(
                description =
                        "The column that names the episode or the unit, or several separated by commas. The dataset's by default.")
        @Nullable
        String unit,

        @Parameter(description = "The column that orders a unit's rows. The dataset's by default.") @Nullable
        String step,

        @Parameter(description = "The share of the units that follows the policy. The others follow the baseline.")
        @Nullable
        Double rolloutShare,

        @Parameter(description = "Goes into every random choice. By default it is made from the two policies' digests.")
        @Nullable
        String salt,

        @Parameter(description = "The chance of taking one of the actions evenly, in place of the policy's.") @Nullable
        Double explore,

        @Parameter(description = "The actions to explore, separated by commas or repeated.") @Nullable
        List<String> actions) {
    private static final int LONGEST = 1000;

    enum Format {
        SQL,
        FLAGD,
        RULES
    }

    Format chosenFormat() {
        Format chosen = oneOf("format", format, List.of(Format.values()));
        if (chosen != Format.SQL && !StringUtils.isAllBlank(dialect, table)) {
            throw new MalformedRequestException(
                    StringUtils.isBlank(dialect) ? "table" : "dialect", "It goes only with the format sql.");
        }
        return chosen;
    }

    Dialect chosenDialect() {
        return oneOf("dialect", dialect, List.of(Dialect.POSTGRESQL, Dialect.DUCKDB, Dialect.TRINO));
    }

    String chosenTable() {
        String name = requireNonNullElse(text("table", table), "decisions");
        if (List.of(name.split("\\.", -1)).contains("")) {
            throw new MalformedRequestException(
                    "table", "It must be a name, or several with points between them, as in crm.decisions.");
        }
        return name;
    }

    Deployment.Options options() {
        if (rolloutShare != null && !(rolloutShare > 0 && rolloutShare < 1)) {
            throw new MalformedRequestException("rolloutShare", "It must lie strictly between 0 and 1.");
        } else if (explore != null && !(explore > 0 && explore <= 1)) {
            throw new MalformedRequestException("explore", "It must be above 0 and at most 1.");
        }
        return new Deployment.Options(
                texts("unit", List.of(StringUtils.defaultString(unit).split(",", -1))),
                text("step", step),
                rolloutShare,
                text("salt", salt),
                requireNonNullElse(explore, 0.0),
                texts("actions", requireNonNullElse(actions, List.of())).stream()
                        .map(LabelRules::normalise)
                        .distinct()
                        .toList());
    }

    /** Returns the choice that a parameter names. The first choice is the default. */
    private static <E extends Enum<E>> E oneOf(String parameter, @Nullable String given, List<E> choices) {
        return choices.stream()
                .filter(choice -> StringUtils.isBlank(given) || choice.name().equalsIgnoreCase(given))
                .findFirst()
                .orElseThrow(() -> new MalformedRequestException(
                        parameter,
                        "It must be one of "
                                + choices.stream()
                                        .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                                        .collect(joining(", "))
                                + "."));
    }

    private static List<String> texts(String parameter, List<String> given) {
        return given.stream()
                .flatMap(each -> Stream.ofNullable(text(parameter, each)))
                .toList();
    }

    private static @Nullable String text(String parameter, @Nullable String given) {
        String text = StringUtils.stripToNull(given);
        if (text != null && (text.length() > LONGEST || text.chars().anyMatch(Character::isISOControl))) {
            throw new MalformedRequestException(
                    parameter, "It may have at most " + LONGEST + " characters, and no control character.");
        }
        return text;
    }
}
