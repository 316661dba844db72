package dev.surety.internal.canonical;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Space;
import dev.surety.table.ValueColumn;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts logs that were read alike one after another. */
public final class LogJoiner {
    private LogJoiner() {}

    public static LoadedLog join(List<LoadedLog> parts) {
        List<Log> logs = parts.stream().map(LoadedLog::log).toList();
        Labels states = Labels.sorted(logs.stream().flatMap(log -> log.space().states().names().stream()));
        Labels actions = Labels.sorted(logs.stream().flatMap(log -> log.space().actions().names().stream()));
        Space space = Space.of(
                states,
                actions,
                logs.stream()
                        .flatMapToLong(log -> Arrays.stream(log.space().keysIn(states, actions)))
                        .toArray());
        BitSet starts = new BitSet();
        int before = 0;
        for (Log log : logs) {
            int offset = before;
            log.starts().stream().forEach(row -> starts.set(offset + row));
            before += log.rows();
        }
        Log whole = new Log(
                space,
                logs.stream()
                        .flatMapToInt(log -> {
                            long[] keys = log.space().keysIn(states, actions);
                            return Arrays.stream(log.pair())
                                    .map(pair -> space.pair((int) (keys[pair] >>> 32), (int) keys[pair]));
                        })
                        .toArray(),
                logs.stream()
                        .flatMapToInt(log -> {
                            int[] numbers = log.space().states().numbersIn(states);
                            return Arrays.stream(log.next()).map(next -> next < 0 ? next : numbers[next]);
                        })
                        .toArray(),
                requireNonNull(column(logs, Log::reward)),
                starts,
                column(logs, Log::time),
                column(logs, Log::propensity),
                logs.stream().allMatch(Log::isOrdered)
                        ? null
                        : logs.stream()
                                .flatMapToLong(
                                        log -> IntStream.range(0, log.rows()).mapToLong(log::weight))
                                .toArray());
        return new LoadedLog(
                whole,
                new Extras(
                        columns(parts, Extras::features),
                        columns(parts, Extras::metrics),
                        columns(parts, Extras::scores),
                        numbers(parts, Extras::arm),
                        numbers(parts, Extras::armShare)));
    }

    private static double @Nullable [] column(List<Log> logs, Function<Log, double @Nullable []> of) {
        return logs.stream().anyMatch(log -> of.apply(log) == null)
                ? null
                : logs.stream()
                        .flatMapToDouble(log -> Arrays.stream(requireNonNull(of.apply(log))))
                        .toArray();
    }

    private static @Nullable ValueColumn numbers(List<LoadedLog> parts, Function<Extras, @Nullable ValueColumn> of) {
        ValueColumn whole = new ValueColumn(bytes -> {});
        for (LoadedLog part : parts) {
            ValueColumn own = of.apply(part.extras());
            if (own == null) {
                return null;
            }
            IntStream.range(0, own.size()).forEach(row -> whole.add(own.number(row)));
        }
        return whole;
    }

    private static Map<String, ValueColumn> columns(
            List<LoadedLog> parts, Function<Extras, Map<String, ValueColumn>> kind) {
        Map<String, ValueColumn> joined = new LinkedHashMap<>();
        for (LoadedLog part : parts) {
            kind.apply(part.extras()).forEach((name, own) -> {
                ValueColumn whole = joined.computeIfAbsent(name, key -> new ValueColumn(bytes -> {}));
                for (int row = 0; row < own.size(); row++) {
                    if (own.labelAt(row) < 0) {
                        whole.add(own.number(row));
                    } else {
                        whole.add(own.get(row).label());
                    }
                }
            });
        }
        return joined;
    }
}
