package dev.surety.bench;

import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.report.CertificationResult;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Counts the wrong answers that a scorecard can give. The arguments are the number of logs, and the shoppers in each. */
public final class ScorecardBenchmark {
    private ScorecardBenchmark() {}

    public static void main(String[] args) {
        int logs = Integer.parseInt(args[0]);
        int shoppers = Integer.parseInt(args[1]);
        for (boolean sawData : new boolean[] {true, false}) {
            count(
                    "any ACCEPT among four equal arms, candidateSawData " + sawData,
                    logs,
                    seed ->
                            Storefronts.compare(upload(Storefronts.EQUAL, shoppers, seed), "candidateSawData", sawData)
                                    .stream()
                                    .anyMatch(ScorecardBenchmark::accepts));
        }
        count(
                "any arm provedWorse among them",
                logs,
                seed -> Storefronts.compare(upload(Storefronts.EQUAL, shoppers, seed)).stream()
                        .anyMatch(result -> result.draft().estimated().provedWorse()));
        count(
                "one equal arm provedWorse, asked alone",
                logs,
                seed -> Storefronts.ask(Storefronts.EQUAL.log(shoppers, seed, 0), "before", "B")
                        .draft()
                        .estimated()
                        .provedWorse());
        for (Storefronts world : List.of(Storefronts.MORE_BASKETS, Storefronts.MOSTLY_ZEROS)) {
            int size = world == Storefronts.MOSTLY_ZEROS ? 10 * shoppers : shoppers;
            count(
                    "a better ratio in " + world,
                    logs,
                    seed -> accepts(Storefronts.ask(world.log(size, seed, 0), "", "B", "per", Storefronts.PER_BASKET)));
        }
        for (int size : new int[] {shoppers / 10, shoppers}) {
            count(
                    "a feature filled in after the action, " + size + " shoppers",
                    logs,
                    seed -> accepts(Storefronts.ask(Storefronts.LATE_FEATURE.log(size, seed, 0), "before", "B")));
        }
    }

    private static LogFiles.Uploaded upload(Storefronts world, int shoppers, int seed) {
        return LogFiles.upload(world.log(shoppers, seed, 0), Storefronts.QUERY + "&features=before");
    }

    private static boolean accepts(CertificationResult result) {
        return result.certificate().verdict().accepts();
    }

    private static void count(String wrong, int logs, IntPredicate happens) {
        System.out.printf(
                "%s: %d of %d%n",
                wrong, IntStream.range(0, logs).parallel().filter(happens).count(), logs);
    }
}
