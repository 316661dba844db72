package dev.surety.pages;

import dev.surety.certification.CertificateBody;
import dev.surety.engine.mdp.Figures;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The improvement's bound and estimate, and the margin, on one axis. */
record BoundChart(Mark margin, Mark bound, Mark estimate, List<Mark> ticks) {
    private static final double PADDING = 0.12;
    private static final double LABEL_WIDTH = 0.6;

    /** @param share of the chart's width, so that the chart stretches and its text does not */
    record Mark(double share, String text) {
        String x() {
            return String.format(Locale.ROOT, "%.2f%%", 100 * share);
        }

        /** Keeps a label inside the chart. */
        String anchor() {
            return share < 0.3 ? "start" : share > 0.7 ? "end" : "middle";
        }
    }

    /** Returns whether the mark's label can run across the margin's line on a narrow screen, where that could hide a minus sign. */
    boolean crowdsMargin(Mark mark) {
        double middle = mark.share()
                + switch (mark.anchor()) {
                    case "start" -> LABEL_WIDTH / 2;
                    case "end" -> -LABEL_WIDTH / 2;
                    default -> 0;
                };
        return Math.abs(middle - margin.share()) < LABEL_WIDTH / 2 + 0.02;
    }

    static BoundChart of(CertificateBody.LowerBound improvement, double margin) {
        DoubleSummaryStatistics values = DoubleStream.of(0, margin, improvement.lowerBound(), improvement.estimate())
                .summaryStatistics();
        double spread = values.getMax() - values.getMin();
        double padding = spread > 1e-100 ? PADDING * spread : 1;
        double left = values.getMin() - padding;
        double width = spread + 2 * padding;
        DoubleFunction<Mark> mark = value -> new Mark((value - left) / width, Figures.brief(value));
        double step = roundStep(width / 5);
        return new BoundChart(
                mark.apply(margin),
                new Mark(mark.apply(improvement.lowerBound()).share(), Figures.atLeast(improvement.lowerBound())),
                mark.apply(improvement.estimate()),
                IntStream.rangeClosed(-5, 5)
                        .mapToObj(i -> mark.apply(i * step))
                        .filter(tick -> tick.share() > 0.06 && tick.share() < 0.94)
                        .toList());
    }

    /** Rounds a number up to 1, 2 or 5 times a power of ten. */
    static double roundStep(double least) {
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        return power
                * DoubleStream.of(1, 2, 5)
                        .filter(digit -> digit * power >= least)
                        .findFirst()
                        .orElse(10);
    }
}
