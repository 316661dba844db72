package dev.surety.pages;

import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.GuardrailResult;
import dev.surety.engine.mdp.Figures;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** The gain and each guardrail, a row each. Every row has its own scale, and all margins lie on one line. */
record GuardrailChart(List<Row> rows) {
    private static final double MARGIN_AT = 0.5;
    private static final double REACH = 0.45;

    record Row(
            String name,
            boolean holds,
            BoundChart.Mark bound,
            BoundChart.Mark estimate,
            String margin,
            String verdict) {}

    static GuardrailChart of(
            CertificateBody.LowerBound gain, List<GuardrailResult> guardrails, String outcome, double margin) {
        boolean holds = gain.lowerBound() > margin;
        return new GuardrailChart(Stream.concat(
                        Stream.of(row(
                                "The gain in " + outcome,
                                gain.lowerBound(),
                                gain.estimate(),
                                margin,
                                holds,
                                gain.estimate() <= margin)),
                        guardrails.stream()
                                .map(each -> row(
                                        StringUtils.capitalize(each.describe())
                                                + (each.lowerIsBetter() ? ", as a fall" : ""),
                                        each.lowerBound(),
                                        each.estimate(),
                                        requireNonNullElse(each.margin(), 0.0),
                                        each.holds(),
                                        each.looksHarmed())))
                .toList());
    }

    private static Row row(String name, double bound, double estimate, double margin, boolean holds, boolean harmed) {
        double scale =
                REACH / Math.max(Double.MIN_NORMAL, Math.max(Math.abs(bound - margin), Math.abs(estimate - margin)));
        return new Row(
                name,
                holds,
                new BoundChart.Mark(MARGIN_AT + scale * (bound - margin), Figures.atLeast(bound)),
                new BoundChart.Mark(MARGIN_AT + scale * (estimate - margin), Figures.brief(estimate)),
                Figures.brief(margin),
                holds ? "Holds" : harmed ? "Looks harmed" : "Lacks data");
    }
}
