package dev.surety.cli.warehouse;

import static java.util.stream.Collectors.joining;

import dev.surety.table.Derivations;
import dev.surety.table.Hints;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a query of single decisions so that the warehouse counts them. It groups by every column that an upload would read,
 * so the counts say all that the rows would, except for the time of day. Whatever would change its meaning is refused.
 */
public final class CountingQuery {
    /** The column that holds the counts. */
    public static final String COUNT = "surety_count";

    private static final long FIRST_DATE = 631_152_000L;
    private static final long LAST_DATE = 4_102_444_800L;

    private final MappedColumns mapped;
    private final UnaryOperator<String> quoted;
    private final @Nullable UnitFolding folding;

    /** Without a time, one column of dates is kept all the same, so that the upload can find a split that changed. */
    private final List<ResultColumn> unreadDates;

    /** @param parameters the upload's, which the hints and the derivations come from */
    public CountingQuery(
            List<ResultColumn> columns,
            Map<String, String> parameters,
            Derivations derivations,
            UnaryOperator<String> quoted)
            throws IOException {
        refuseAny(
                parameters::containsKey,
                "These rows are counted already. Leave out --counts, or --map %s.",
                "successes");
        refuseAny(
                parameters::containsKey,
                "--counts cannot follow --map %s, which needs each row. Leave those rows out in the query.",
                "outcomeWindow",
                "mixedUnits");
        this.mapped = new MappedColumns(
                columns, new Hints(parameters, StandardCharsets.UTF_8, null, null, null), derivations);
        this.quoted = quoted;
        refuseAny(
                mapped::has,
                "These rows are counted already. Leave out --counts, or switch that column off with --map %s=.",
                "count");
        refuseAny(
                mapped::has,
                "--counts is for single decisions, and this log has a column for %1$s. Leave out --counts, or switch the column off with --map %1$s=. "
                        + "For several rows of one user, give --map unit.",
                "episode",
                "step",
                "nextState",
                "terminal",
                "truncated",
                "done",
                "arm");
        this.unreadDates =
                mapped.has("time") ? List.of() : mapped.unreadDate().stream().toList();
        this.folding = mapped.has("unit") ? new UnitFolding(mapped, parameters, quoted) : null;
    }

    static void refuseAny(Predicate<String> isGiven, String reason, String... parameters) throws IOException {
        for (String parameter : parameters) {
            if (isGiven.test(parameter)) {
                throw new IOException(reason.formatted(parameter));
            }
        }
    }

    public String around(String query) {
        List<ResultColumn> kept = Stream.concat(
                        mapped.read().stream()
                                .filter(column ->
                                        !mapped.of("unit").contains(column) || mapped.isReadBeside("unit", column)),
                        unreadDates.stream())
                .toList();
        String source = "(\n" + query + "\n) source";
        Function<ResultColumn, String> value =
                column -> isCutToDays(column) ? dayOf(column) : quoted.apply(column.name());
        String groups = kept.stream().map(column -> quoted.apply(column.name())).collect(joining(", "));
        String fault = folding == null ? "" : ", " + UnitFolding.FAULT;
        return "select %1$s, count(*) as %2$s%3$s\nfrom (select %4$s%3$s from %5$s) decisions\ngroup by %1$s%3$s"
                .formatted(
                        groups,
                        COUNT,
                        fault,
                        kept.stream()
                                .map(column -> value.apply(column) + " as " + quoted.apply(column.name()))
                                .collect(joining(", ")),
                        folding == null ? source : folding.around(source, kept, unreadDates));
    }

    /** Returns what stops the copy if some units could not be folded. */
    public Database.RowCheck check() {
        return folding == null ? Database.RowCheck.NONE : UnitFolding::withoutFault;
    }

    /** A time that a rule, a filter or a computed column reads too must stay as it is. */
    private boolean isCutToDays(ResultColumn column) {
        return unreadDates.contains(column)
                || (mapped.of("time").contains(column) && !mapped.isReadBeside("time", column));
    }

    /** Numbers are cut only where an upload would take them for dates: in seconds, or a finer unit, since 1970. */
    private String dayOf(ResultColumn column) {
        String name = quoted.apply(column.name());
        if (column.isDate()) {
            return "cast(" + name + " as date)";
        }
        return !column.isNumber()
                ? name
                : Stream.of(1L, 1000L, 1_000_000L, 1_000_000_000L)
                        .map(perSecond -> "when %1$s between %2$s and %3$s then floor(%1$s / %4$s) * %4$s"
                                .formatted(name, FIRST_DATE * perSecond, LAST_DATE * perSecond, 86_400 * perSecond))
                        .collect(joining(" ", "case ", " else " + name + " end"));
    }
}
