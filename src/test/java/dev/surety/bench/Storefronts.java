package dev.surety.bench;

import dev.surety.certification.Cases;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.question.Family;
import dev.surety.internal.report.CertificationResult;
import dev.surety.internal.search.QuestionSearch;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/** A test of four arms in a shop, split evenly. Last month's spending goes with this month's, through each shopper's habit. */
public enum Storefronts {
    /** Against A, B has 8% more baskets, C has a quarter more that are 15% smaller, and D has a tenth fewer. */
    USUAL,
    EQUAL,
    /** B has half as many baskets again, of the same size, so its spending for each basket is A's. */
    MORE_BASKETS,
    /** The same, where only one shopper in forty buys at all. */
    MOSTLY_ZEROS,
    /** The arms are equal, but the feature was filled in after the test, and B lowers it. */
    LATE_FEATURE;

    public static final String QUERY = "action=arm&reward=spent&metrics=baskets";
    public static final Map<String, Object> RANGE = Map.of("min", 0, "max", 300);
    public static final Map<String, Object> PER_BASKET =
            Map.of("metric", "baskets", "range", Map.of("min", 0, "max", 10));

    /** The mean of one of A's baskets. No basket is above twice that, so no shopper's spending is cut. */
    public static final double BASKET = 15;

    public String log(int shoppers, long seed, int noiseColumns) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder log = new StringBuilder("arm,spent,baskets,before");
        IntStream.range(0, noiseColumns).forEach(column -> log.append(",noise").append(column));
        SplittableRandom noise = random.split();
        for (int i = 0; i < shoppers; i++) {
            int arm = random.nextInt(4);
            double habit =
                    (this == MOSTLY_ZEROS && random.nextInt(40) > 0 ? 0 : 0.6) * Math.pow(random.nextDouble(), 3);
            double more = this == USUAL
                    ? new double[] {1, 1.08, 1.25, 0.9}[arm]
                    : arm == 1 && (this == MORE_BASKETS || this == MOSTLY_ZEROS) ? 1.5 : 1;
            int[] now = shop(random, habit * more, this == USUAL && arm == 2 ? 0.85 : 1);
            int before = shop(random, habit * (this == LATE_FEATURE && arm == 1 ? 0.75 : 1), 1)[0];
            log.append('\n')
                    .append((char) ('A' + arm))
                    .append(',')
                    .append(now[0] / 100.0)
                    .append(',')
                    .append(now[1])
                    .append(',')
                    .append(before / 100.0);
            IntStream.range(0, noiseColumns).forEach(column -> log.append(',').append(noise.nextInt(1000)));
        }
        return log.toString();
    }

    /** Returns the cents spent and the baskets, over ten chances to buy. */
    private static int[] shop(SplittableRandom random, double chance, double size) {
        int[] total = new int[2];
        for (int visit = 0; visit < 10; visit++) {
            if (random.nextDouble() < chance) {
                total[0] += (int) Math.round(100 * size * random.nextDouble(2 * BASKET));
                total[1]++;
            }
        }
        return total;
    }

    /** Returns each other arm's result in a comparison with A. */
    public static List<CertificationResult> compare(LogFiles.Uploaded log, Object... fields) {
        List<Rules> arms = Stream.of("B", "C", "D").map(Rules::always).toList();
        Family family = Family.of(arms.stream().map(Rules::sha256).toList());
        return arms.stream()
                .map(arm -> QuestionSearch.of(
                                Cases.study(
                                        log,
                                        Rules.always("A"),
                                        arm,
                                        family,
                                        ArrayUtils.addAll(
                                                new Object[] {"rewardRange", RANGE, "evenSplit", true}, fields)),
                                Progress.NONE)
                        .certify(Progress.NONE))
                .toList();
    }

    /** @param features as in an upload, or empty */
    public static CertificationResult ask(String log, String features, String arm, Object... fields) {
        return Cases.explain(
                LogFiles.upload(log, QUERY + (features.isEmpty() ? "" : "&features=" + features)),
                "action\nA",
                "action\n" + arm,
                ArrayUtils.addAll(
                        new Object[] {"rewardRange", RANGE, "evenSplit", true, "candidateSawData", false}, fields));
    }
}
