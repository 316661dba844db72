package dev.surety.bench;

import dev.surety.certification.Cases;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.support.Api;
import dev.surety.support.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Holds the verdict on counts against that on the same decisions written out, where the gain is on the edge of being
 * proved. It also times a job on few decisions and on very many. The argument is the number of logs.
 */
public final class CountsAgainstRows {
    /** Just more than are written out by the service itself. */
    private static final double DECISIONS = 4.1e6;

    private CountsAgainstRows() {}

    public static void main(String[] args) {
        try (Node node = Node.shared()) {
            for (Counts kind : List.of(Counts.CONVERSIONS, Counts.SEGMENTS)) {
                double[][] seconds = IntStream.range(0, 21)
                        .mapToObj(seed -> new double[] {
                            seconds(node.api(), kind, 1e4, seed), seconds(node.api(), kind, 1e10, seed)
                        })
                        .toArray(double[][]::new);
                IntToDoubleFunction median = size -> Arrays.stream(seconds)
                        .mapToDouble(pair -> pair[size])
                        .sorted()
                        .toArray()[10];
                System.out.printf(
                        "%s: a job takes %.3f s on 1e4 decisions, and %.3f s on 1e10%n",
                        kind, median.applyAsDouble(0), median.applyAsDouble(1));
            }
        }
        double lift = 1.7 * Counts.CONVERSIONS.error(DECISIONS) / 0.1;
        List<boolean[]> verdicts = IntStream.range(0, Integer.parseInt(args[0]))
                .parallel()
                .mapToObj(seed -> Counts.CONVERSIONS.log(DECISIONS, lift, seed))
                .map(log -> new boolean[] {
                    Counts.CONVERSIONS.certify(log).certificate().verdict().accepts(),
                    acceptsRows(log, "s"),
                    acceptsRows(log, "t")
                })
                .toList();
        System.out.printf(
                "Of %d logs, counts accept %d and rows %d. Counts and rows agree on %d, and two shuffles of the rows on %d%n",
                verdicts.size(),
                verdicts.stream().filter(each -> each[0]).count(),
                verdicts.stream().filter(each -> each[1]).count(),
                verdicts.stream().filter(each -> each[0] == each[1]).count(),
                verdicts.stream().filter(each -> each[1] == each[2]).count());
    }

    /** The shuffle follows from the rows' content, so another name for the state gives another. */
    private static boolean acceptsRows(String counts, String state) {
        String rows = counts.lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .map(cells -> (state + "," + cells[2] + "," + cells[4] + "\n").repeat(Integer.parseInt(cells[5])))
                .collect(Collectors.joining("", "state,action,reward\n", ""));
        return Cases.certify(
                        LogFiles.upload(rows, ""),
                        Rules.always("old"),
                        Rules.always("new"),
                        "evenSplit",
                        true,
                        "candidateSawData",
                        false)
                .accepted();
    }

    private static double seconds(Api api, Counts kind, double decisions, int seed) {
        Map<String, Object> request = Map.of(
                "datasetId",
                api.upload("datasets?count=count", kind.log(decisions, 0.1, seed)),
                "baselinePolicyId",
                api.upload("policies", "action\nold"),
                "candidatePolicyId",
                api.upload("policies", "action\nnew"),
                "rewardRange",
                Submission.UNIT,
                "candidateSawData",
                false);
        long start = System.nanoTime();
        api.certify(request);
        return (System.nanoTime() - start) / 1e9;
    }
}
