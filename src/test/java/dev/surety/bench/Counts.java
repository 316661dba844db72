package dev.surety.bench;

import dev.surety.certification.Cases;
import dev.surety.engine.Certificate;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.report.CertificationResult;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/** Counted decisions of any size, drawn with a library's samplers and not with the project's own. */
public enum Counts {
    /** Two even arms, and a tenth of the users convert. */
    CONVERSIONS,
    /** Fifty segments with rates of their own over two weeks, and a tenth of the users on the new arm. */
    SEGMENTS,
    /** Two even arms. One user in twenty buys, for one of 500 amounts that are ever rarer. */
    REVENUE,
    /** The new arm's share rises from 5% to 65% in two weeks, while the rate doubles. */
    RAMP;

    /** The arguments are the number of logs, and then sizes such as 1e10. */
    public static void main(String[] args) {
        int logs = Integer.parseInt(args[0]);
        for (String size : Arrays.copyOfRange(args, 1, args.length)) {
            double decisions = Double.parseDouble(size);
            for (Counts kind : values()) {
                List<Certificate> results = IntStream.range(0, logs)
                        .parallel()
                        .mapToObj(seed ->
                                kind.certify(kind.log(decisions, 0, seed)).certificate())
                        .toList();
                System.out.printf(
                        "%s, %s: the bound lies %.2f standard errors below the estimate. Of %d logs without a gain, %d have a bound above 0 and %d a finding%n",
                        kind,
                        size,
                        new Median()
                                .evaluate(results.stream()
                                        .mapToDouble(each -> (each.estimates().gain()
                                                        - each.bounds().improvement())
                                                / kind.error(decisions))
                                        .toArray()),
                        logs,
                        results.stream()
                                .filter(each -> each.bounds().improvement() > 0)
                                .count(),
                        results.stream()
                                .filter(each -> !each.findings().isEmpty())
                                .count());
            }
        }
    }

    /** One segment on one day. */
    private record Cell(String key, double share, double rate) {}

    private List<Cell> cells() {
        return IntStream.range(0, this == SEGMENTS ? 700 : this == RAMP ? 14 : 1)
                .mapToObj(i -> new Cell(
                        "s%d,2026-03-%02d".formatted(i / 14, 2 + i % 14),
                        this == SEGMENTS ? 0.1 : this == RAMP ? (1 + i) / 20.0 : 0.5,
                        this == SEGMENTS
                                ? 0.02 + 0.01 * Math.floorDiv(i, 14)
                                : this == RAMP ? 0.1 + i / 130.0 : this == REVENUE ? 0.05 : 0.1))
                .toList();
    }

    /** Returns the chance of each reward from 1 up, given that there is one. */
    private double[] amounts() {
        double[] odds = IntStream.rangeClosed(1, this == REVENUE ? 500 : 1)
                .mapToDouble(amount -> Math.exp(-amount / 40.0))
                .toArray();
        double all = Arrays.stream(odds).sum();
        return Arrays.stream(odds).map(own -> own / all).toArray();
    }

    /** @param lift the share by which the new arm raises the rate */
    public String log(double decisions, double lift, long seed) {
        UniformRandomProvider random = new SplitMix64(seed);
        StringBuilder log = new StringBuilder("state,time,action,propensity,reward,count\n");
        double[] amounts = amounts();
        List<Cell> cells = cells();
        for (Cell cell : cells) {
            for (boolean isNew : new boolean[] {false, true}) {
                double share = isNew ? cell.share() : 1 - cell.share();
                double rate = cell.rate() * (isNew ? 1 + lift : 1);
                for (int reward = 0; reward <= amounts.length; reward++) {
                    double mean =
                            decisions / cells.size() * share * (reward == 0 ? 1 - rate : rate * amounts[reward - 1]);
                    // Independent Poisson counts are those of independent decisions whose number is Poisson.
                    long count = mean < 1e6
                            ? PoissonDistribution.of(mean).createSampler(random).sample()
                            : Math.round(NormalDistribution.of(mean, Math.sqrt(mean))
                                    .createSampler(random)
                                    .sample());
                    log.append(
                            String.join(",", cell.key(), isNew ? "new" : "old", "" + share, "" + reward, count + "\n"));
                }
            }
        }
        return log.toString();
    }

    /** Returns the standard error of the best z-test, where the arms are equal. */
    public double error(double decisions) {
        double[] amounts = amounts();
        IntToDoubleFunction moment = power -> IntStream.range(0, amounts.length)
                .mapToDouble(i -> amounts[i] * Math.pow(i + 1, power))
                .sum();
        return Math.sqrt(cells().stream()
                        .mapToDouble(cell -> (cell.rate() * moment.applyAsDouble(2)
                                        - Math.pow(cell.rate() * moment.applyAsDouble(1), 2))
                                / (cell.share() * (1 - cell.share())))
                        .average()
                        .orElseThrow()
                / decisions);
    }

    public CertificationResult certify(String log, Object... fields) {
        return Cases.explain(
                LogFiles.upload(log, "count=count"),
                "action\nold",
                "action\nnew",
                ArrayUtils.addAll(
                        new Object[] {
                            "rewardRange", Map.of("min", 0, "max", amounts().length), "candidateSawData", false
                        },
                        fields));
    }
}
