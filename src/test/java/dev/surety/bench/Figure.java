package dev.surety.bench;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Range;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** A line chart with a logarithmic horizontal axis, as SVG. */
final class Figure {

    private static final String[] COLOURS = {
        "#0b6bcb", "#c2410c", "#15803d", "#7e22ce", "#a16207", "#475569", "#be123c", "#0f172a"
    };

    private final String title;
    private final String across;
    private final String up;
    private final Map<String, List<double[]>> series = new LinkedHashMap<>();

    Figure(String title, String across, String up) {
        this.title = title;
        this.across = across;
        this.up = up;
    }

    static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
    }

    /** A name that ends in ", worst" is dashed, in the colour of the name before that. */
    void add(String name, double x, double y) {
        series.computeIfAbsent(name, key -> new ArrayList<>()).add(new double[] {Math.log10(x), y});
    }

    void write(Path file) throws IOException {
        Range xs = Range.of(series.values().stream()
                .flatMap(List::stream)
                .mapToDouble(point -> point[0])
                .toArray());
        Range ys = Range.of(series.values().stream()
                        .flatMap(List::stream)
                        .mapToDouble(point -> point[1])
                        .toArray())
                .including(0)
                .including(1);
        double step = Math.pow(10, Math.floor(Math.log10(ys.width() / 2)));
        step *= ys.width() / step > 10 ? 2 : 1;
        DoubleUnaryOperator x = value -> 64 + 520 * (value - xs.min()) / Math.max(1e-9, xs.width());
        DoubleUnaryOperator y = value -> 340 - 290 * (value - ys.min()) / ys.width();
        StringBuilder svg = new StringBuilder();
        line(
                svg,
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 760 400' font-family='sans-serif' font-size='13'><rect width='760' height='400' fill='white'/>");
        line(
                svg,
                "<text x='64' y='26' font-size='15' font-weight='bold'>%s</text><text x='324' y='388' text-anchor='middle'>%s</text>",
                title,
                across);
        line(svg, "<text transform='translate(16 195) rotate(-90)' text-anchor='middle'>%s</text>", up);
        for (int power = (int) Math.ceil(xs.min()); power <= xs.max(); power++) {
            line(
                    svg,
                    "<path d='M%1$.1f 50V340' stroke='#e2e8f0'/><text x='%1$.1f' y='360' text-anchor='middle'>%2$s</text>",
                    x.applyAsDouble(power),
                    NumberFormat.getCompactNumberInstance(Locale.US, NumberFormat.Style.SHORT)
                            .format(Math.pow(10, power)));
        }
        for (long tick = (long) Math.ceil(ys.min() / step); (double) tick * step <= ys.max(); tick++) {
            line(
                    svg,
                    "<path d='M64 %1$.1fH584' stroke='#e2e8f0'/><text x='56' y='%1$.1f' dy='4' text-anchor='end'>%2$s</text>",
                    y.applyAsDouble((double) tick * step),
                    Figures.brief((double) tick * step));
        }
        List<String> names = series.keySet().stream()
                .filter(name -> !name.endsWith(", worst"))
                .toList();
        series.forEach((name, points) -> {
            int number = names.indexOf(name.replace(", worst", ""));
            boolean dashed = name.endsWith(", worst");
            line(
                    svg,
                    "<polyline fill='none' stroke='%s' stroke-width='%s' points='%s'/>",
                    COLOURS[number % COLOURS.length],
                    dashed ? "1' stroke-dasharray='4 3" : "2.2",
                    points.stream()
                            .map(point -> String.format(
                                    Locale.ROOT, "%.1f,%.1f", x.applyAsDouble(point[0]), y.applyAsDouble(point[1])))
                            .collect(joining(" ")));
            if (!dashed) {
                line(
                        svg,
                        "<path d='M604 %1$dh20' stroke='%2$s' stroke-width='3'/><text x='630' y='%1$d' dy='4'>%3$s</text>",
                        60 + 22 * number,
                        COLOURS[number % COLOURS.length],
                        name);
            }
        });
        Files.writeString(file, svg + "</svg>\n");
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void line(StringBuilder svg, String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}
