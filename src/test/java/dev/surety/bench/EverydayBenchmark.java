package dev.surety.bench;

import dev.surety.engine.Certificate;
import dev.surety.engine.Verdict;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.support.Ask;
import dev.surety.support.Export;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Counts wrong accepts on each everyday log, and right ones where B is lifted. Arguments: the number of logs, and "odd" for {@link OddLogs}. */
public final class EverydayBenchmark {

    /** The lifts, to the next 0.001, at which a z-test with the true propensities expects a z of 8. */
    public static final Map<String, Double> LIFTS = Map.of(
            "a daily cycle",
            0.055,
            "the time of day in the state",
            0.054,
            "a ramp-up",
            0.176,
            "a hidden context",
            0.188);

    private EverydayBenchmark() {}

    public static void main(String[] args) {
        int logs = Integer.parseInt(args[0]);
        for (EverydayLogs.Case each : args.length > 1 ? OddLogs.all() : EverydayLogs.all()) {
            report(each, logs, 0);
            if (LIFTS.containsKey(each.name())) {
                report(each, Math.min(20, logs), LIFTS.get(each.name()));
            }
        }
    }

    /** For each log, the certificate with the candidate uploaded, and AUTO's. */
    public static List<List<Certificate>> certify(EverydayLogs.Case each, int logs, double lift, double confidence) {
        return IntStream.range(0, logs)
                .parallel()
                .mapToObj(seed -> {
                    Export export = each.draw().apply(new EverydayLogs(seed, lift));
                    return Stream.of(each.usual().apply(export.aboutCandidate()), Ask.auto())
                            .map(ask -> ask.confidence(confidence))
                            .map(export.uploaded())
                            .toList();
                })
                .toList();
    }

    public static long accepts(List<List<Certificate>> results, int request) {
        return results.stream()
                .filter(both -> both.get(request).verdict() == Verdict.ACCEPT)
                .count();
    }

    private static void report(EverydayLogs.Case each, int logs, double lift) {
        List<List<Certificate>> results = certify(each, logs, lift, 0.95);
        System.out.printf(
                "%s, lift %s: of %d, %d accepted uploaded and %d by AUTO; stopped by %s%n",
                each,
                lift,
                logs,
                accepts(results, 0),
                accepts(results, 1),
                results.stream()
                        .flatMap(both -> both.get(0).findings().stream())
                        .collect(Collectors.groupingBy(PremiseFinding::code, TreeMap::new, Collectors.counting())));
    }
}
