package dev.surety.cli.warehouse;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * SQL that makes one decision of each unit's rows, as an upload does: its outcomes are summed or averaged, and all else is
 * its earliest row's. A unit that an upload would refuse gets the number of its fault.
 */
final class UnitFolding {
    static final String FAULT = "surety_fault";

    private static final List<String> FAULTS = List.of(
            "Some rows have no unit. Leave them out in the query.",
            "Some units saw more than one action, so the action was not randomised by that unit. Name the column that it was randomised by.",
            "Some of a unit's rows lack their reward, a metric or their time. Give those a value in the query, as with coalesce.",
            "Some units have rows that tie for the earliest and differ in their state, propensity or features. Name a column that orders them with --map time.");

    private final MappedColumns mapped;
    private final UnaryOperator<String> quoted;
    private final boolean averages;

    UnitFolding(MappedColumns mapped, Map<String, String> parameters, UnaryOperator<String> quoted) throws IOException {
        CountingQuery.refuseAny(
                parameters::containsKey,
                "With --counts and a unit, the warehouse adds up the rows before --map %s could read them. Write that in the query.",
                "compute",
                "where");
        CountingQuery.refuseAny(
                parameter -> !mapped.isPlain(parameter),
                "With --counts and a unit, --map %s must name a column of the query, and not a part of one.",
                "unit",
                "action",
                "reward",
                "metrics",
                "time");
        this.mapped = mapped;
        this.quoted = quoted;
        this.averages = "MEAN".equalsIgnoreCase(parameters.get("unitReward"));
    }

    /**
     * Returns a table with a row for each unit, which has the kept columns and {@link #FAULT}.
     *
     * @param dates those of the kept columns of which a unit gets its earliest value
     */
    String around(String source, List<ResultColumn> kept, List<ResultColumn> dates) {
        List<ResultColumn> outcomes = mapped.of("reward", "metrics");
        List<String> unit = mapped.of("unit").stream()
                .map(column -> column.isText() ? "nullif(trim(" + name(column) + "), '')" : name(column))
                .toList();
        String partition = "partition by " + String.join(", ", unit);
        String rows = "count(*) over (" + partition + ")";
        String keys =
                IntStream.range(0, unit.size()).mapToObj(i -> "surety_unit" + i).collect(joining(", "));
        String names = kept.stream().map(column -> quoted.apply(column.name())).collect(joining(", "));
        String ranked =
                "select %s, %s,\n  case when %s then 1 when count(*) over (%s, %s) < %s then 2 when %s then 3 else 0 end as surety_own,\n  %s as surety_rank\nfrom %s"
                        .formatted(
                                IntStream.range(0, unit.size())
                                        .mapToObj(i -> unit.get(i) + " as surety_unit" + i)
                                        .collect(joining(", ")),
                                kept.stream()
                                        .map(column -> (outcomes.contains(column)
                                                        ? total(column, partition, rows)
                                                        : dates.contains(column)
                                                                ? "min(%s) over (%s)".formatted(name(column), partition)
                                                                : name(column))
                                                + " as " + quoted.apply(column.name()))
                                        .collect(joining(", ")),
                                unit.stream().map(part -> part + " is null").collect(joining(" or ")),
                                partition,
                                mapped.of("action").stream().map(this::name).collect(joining(", ")),
                                rows,
                                mapped.of("reward", "metrics", "time").stream()
                                        .map(column ->
                                                "count(%s) over (%s) < %s".formatted(name(column), partition, rows))
                                        .collect(joining(" or ")),
                                mapped.of("time").stream()
                                        .map(time -> "rank() over (%s order by %s)".formatted(partition, name(time)))
                                        .findFirst()
                                        .orElse("1"),
                                source);
        return ("(\nselect %1$s, case when surety_own = 0 and count(*) over (partition by %2$s) > 1 then 4 else surety_own end as %3$s\n"
                        + "from (select distinct %2$s, %1$s, surety_own from (\n%4$s) ranked where surety_rank = 1) earliest) units")
                .formatted(names, keys, FAULT, ranked);
    }

    /** Decimals add up alike in any order, so the same rows always give the same digest. */
    private String total(ResultColumn outcome, String partition, String rows) {
        String value = outcome.isFlag() ? "case when " + name(outcome) + " then 1 else 0 end" : name(outcome);
        return "cast(sum(cast(%s as decimal(38, 12))) over (%s) as double precision)%s"
                .formatted(value, partition, averages ? " / " + rows : "");
    }

    /** DuckDB would take a bare name for the result of the same name. */
    private String name(ResultColumn column) {
        return "source." + quoted.apply(column.name());
    }

    /** Returns a row of the counts without its last cell, or throws if that names a fault. */
    static List<String> withoutFault(List<String> cells) throws IOException {
        String fault = cells.get(cells.size() - 1);
        if (!fault.equals("0") && !fault.equalsIgnoreCase(FAULT)) {
            throw new IOException(FAULTS.get(Integer.parseInt(fault) - 1));
        }
        return cells.subList(0, cells.size() - 1);
    }
}
