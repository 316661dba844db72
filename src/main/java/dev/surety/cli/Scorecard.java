package dev.surety.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.surety.certification.ArmFigures;
import dev.surety.certification.CertificateBody;
import dev.surety.certification.MetricResult;
import dev.surety.engine.mdp.Figures;
import dev.surety.issuing.Certification;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A comparison as text: a table for each outcome, and then each candidate's verdict with its reason. */
final class Scorecard {
    private final String baseline;
    private final String reward;
    private final List<Arm> arms = new ArrayList<>();

    private record Arm(String name, String certification, CertificateBody certificate, List<MetricResult> results) {}

    /** @param reward what the team calls the reward */
    Scorecard(String baseline, String reward) {
        this.baseline = baseline;
        this.reward = reward;
    }

    /** @param job one that has succeeded */
    void add(String name, Certification job) {
        CertificateBody certificate = requireNonNull(job.certificate());
        arms.add(new Arm(name, job.id(), certificate, MetricResult.allOf(certificate, job.request(), reward)));
    }

    boolean acceptsAny() {
        return arms.stream().anyMatch(arm -> arm.certificate().verdict().accepts());
    }

    /** Returns the lines, each with its line break. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        IntStream.range(0, arms.get(0).results().size())
                .forEach(place -> text.append(aligned(table(place))).append(System.lineSeparator()));
        for (Arm arm : arms) {
            CertificateBody certificate = arm.certificate();
            text.append("%s: %s (%s): %s%n"
                    .formatted(arm.name(), certificate.verdict(), certificate.guarantee(), certificate.reason()));
            if (certificate.advice() != null) {
                text.append("  %s%n".formatted(certificate.advice().summary()));
            }
            text.append("  certification %s%n".formatted(arm.certification()));
        }
        return text
                + "%nrisk spent    %s%n"
                        .formatted(Figures.brief(arms.stream()
                                .mapToDouble(arm -> arm.certificate().riskSpent())
                                .max()
                                .orElseThrow()));
    }

    private List<List<String>> table(int place) {
        MetricResult first = arms.get(0).results().get(place);
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(first.name(), "n", "mean", "change", "interval", "must be", ""));
        rows.add(row(baseline, first.baseline()));
        for (Arm arm : arms) {
            MetricResult result = arm.results().get(place);
            rows.add(row(
                    arm.name(),
                    result.candidate(),
                    Figures.brief(result.change().estimate()),
                    result.change().interval(),
                    result.needed(),
                    result.status().words.toLowerCase(Locale.ROOT)));
        }
        return rows;
    }

    private static List<String> row(String name, @Nullable ArmFigures arm, String... cells) {
        return Stream.concat(
                        Stream.of(
                                "  " + name,
                                arm == null ? "" : Figures.count(arm.count()),
                                arm == null ? "" : Figures.brief(arm.mean())),
                        Stream.of(cells))
                .toList();
    }

    private static String aligned(List<List<String>> rows) {
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(row -> IntStream.range(0, row.size())
                .forEach(i -> widths[i] = Math.max(widths[i], row.get(i).length())));
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                                .mapToObj(i -> StringUtils.rightPad(row.get(i), widths[i]))
                                .collect(joining("  "))
                                .stripTrailing()
                        + System.lineSeparator())
                .collect(joining());
    }
}
