package dev.surety.internal.ingest;

import static java.util.stream.Collectors.joining;

import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.Findings;
import dev.surety.table.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** Cuts a numeric column into labelled intervals: {@code age:30,50} gives {@code <30}, {@code 30-50} and {@code >=50}. */
public record Bins(String column, double[] edges, List<String> labels) {

    /** Takes the parameter's values, which the web layer may have split at commas. */
    public static List<Bins> parse(@Nullable List<String> values) {
        if (values == null || values.isEmpty()) {
            return List.of();
        }
        return Arrays.stream(String.join(",", values).split("[,;](?=[^,;]*:)"))
                .map(Bins::parseOne)
                .toList();
    }

    /** Returns the bins' canonical spelling, or null if there are none. */
    public static @Nullable String spelling(List<Bins> bins) {
        return bins.isEmpty() ? null : bins.stream().map(Bins::toString).collect(joining(";"));
    }

    String labelOf(double value) {
        int found = Arrays.binarySearch(edges, value);
        return labels.get(found >= 0 ? found + 1 : -found - 1);
    }

    @Override
    public String toString() {
        return column + ":" + Arrays.stream(edges).mapToObj(Spelling::of).collect(joining(","));
    }

    private static Bins parseOne(String text) {
        int colon = text.lastIndexOf(':');
        double[] edges = Arrays.stream(text.substring(colon + 1).split(",", -1))
                .mapToDouble(edge -> NumberUtils.toDouble(edge, Double.NaN) + 0.0)
                .toArray();
        if (colon < 1
                || text.chars().anyMatch(Character::isISOControl)
                || !IntStream.range(0, edges.length)
                        .allMatch(i -> Double.isFinite(edges[i]) && (i == 0 || edges[i - 1] < edges[i]))) {
            throw new MalformedRequestException(
                    "bins", Findings.quote(text) + " must be a column and rising numbers, as in age:30,50.");
        }
        List<String> labels = IntStream.rangeClosed(0, edges.length)
                .mapToObj(i -> i == 0
                        ? "<" + Spelling.of(edges[0])
                        : i == edges.length
                                ? ">=" + Spelling.of(edges[i - 1])
                                : Spelling.of(edges[i - 1]) + "-" + Spelling.of(edges[i]))
                .toList();
        return new Bins(text.substring(0, colon).strip(), edges, labels);
    }
}
