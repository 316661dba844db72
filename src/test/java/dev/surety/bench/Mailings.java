package dev.surety.bench;

import dev.surety.certification.Cases;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A mail makes every customer likelier to visit, and twice as much so for the tenth who have bought both books and music. */
public final class Mailings {
    public static final double LIFT = 0.07;

    /** At most a fifth of the customers may get the mail. */
    public static final List<Map<String, Object>> BUDGET = List.of(
            Map.of("metric", "mailed", "lowerIsBetter", true, "range", GuardrailBenchmark.UNIT, "margin", -0.2));

    /** Mailing everyone loses a little at this cost, and only the tenth pays. */
    public static final double COST = 0.085;

    private static final List<String> FEATURES =
            List.of("books", "music", "recency", "spent", "member", "area", "x1", "x2");

    private Mailings() {}

    /** The arguments are the number of logs, and the customers in each. */
    public static void main(String[] args) {
        int logs = Integer.parseInt(args[0]);
        int customers = Integer.parseInt(args[1]);
        report(
                "under the budget",
                logs,
                0,
                0.1 * 2 * LIFT + 0.1 * LIFT,
                seed -> learn(customers, seed, LIFT, 0, BUDGET));
        report("with the cost", logs, COST, 0.1 * (2 * LIFT - COST), seed -> learn(customers, seed, LIFT, COST, null));
        System.out.printf(
                "where the mail does nothing: %d ACCEPTs of %d%n",
                IntStream.range(0, 5 * logs)
                        .parallel()
                        .filter(seed -> learn(customers / 4, seed, 0, 0, seed % 2 == 0 ? BUDGET : null)
                                .accepted())
                        .count(),
                5 * logs);
    }

    private static void report(String name, int logs, double cost, double best, IntFunction<Cases.Result> learn) {
        List<Rules> accepted = IntStream.range(0, logs)
                .parallel()
                .mapToObj(learn)
                .filter(Cases.Result::accepted)
                .map(result -> (Rules) result.candidate())
                .toList();
        System.out.printf(
                "%s: %d ACCEPTs of %d, with a mean of %.2f of the largest gain, and at most %.3f mailed%n",
                name,
                accepted.size(),
                logs,
                accepted.stream()
                        .mapToDouble(rules -> gain(rules, cost) / best)
                        .average()
                        .orElse(0),
                accepted.stream().mapToDouble(Mailings::mailed).max().orElse(0));
    }

    public static Cases.Result learn(
            int customers, long seed, double lift, double cost, List<Map<String, Object>> guardrails) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder log = new StringBuilder(String.join(",", FEATURES) + ",action,reward,mailed");
        for (int i = 0; i < customers; i++) {
            double[] customer = draw(random);
            int mailed = random.nextInt(2);
            boolean visits =
                    random.nextDouble() < 0.08 + 0.05 * (customer[2] < 4 ? 1 : 0) + mailed * lift * strength(customer);
            log.append('\n');
            Arrays.stream(customer).forEach(value -> log.append(value).append(','));
            log.append(mailed == 1 ? "mail," : "none,")
                    .append((visits ? 1 : 0) - cost * mailed)
                    .append(',')
                    .append(mailed);
        }
        return Cases.certify(
                LogFiles.upload(log.toString(), "metrics=mailed&features=" + String.join(",", FEATURES)),
                Rules.always("none"),
                null,
                "evenSplit",
                true,
                "rewardRange",
                Map.of("min", -cost, "max", 1),
                "guardrails",
                guardrails);
    }

    /** Returns the rules' true gain, over fresh customers. */
    public static double gain(Rules rules, double cost) {
        return meanOverMailed(rules, customer -> LIFT * strength(customer) - cost);
    }

    public static double mailed(Rules rules) {
        return meanOverMailed(rules, customer -> 1);
    }

    private static double meanOverMailed(Rules rules, ToDoubleFunction<double[]> figure) {
        SplittableRandom random = new SplittableRandom(-1);
        return Stream.generate(() -> draw(random))
                .limit(100_000)
                .mapToDouble(customer -> rules.list().stream()
                                .filter(rule -> rule.when() == null
                                        || rule.when()
                                                .holds(place -> Value.of(customer[
                                                        FEATURES.indexOf(rule.when()
                                                                .columns()
                                                                .get(place))])))
                                .findFirst()
                                .orElseThrow()
                                .actions()
                                .containsKey("mail")
                        ? figure.applyAsDouble(customer)
                        : 0)
                .average()
                .orElseThrow();
    }

    private static double strength(double[] customer) {
        return 1 + customer[0] * customer[1];
    }

    private static double[] draw(SplittableRandom random) {
        double taste = random.nextDouble();
        return new double[] {
            taste < 0.55 ? 1 : 0,
            taste >= 0.45 ? 1 : 0,
            1 + random.nextInt(12),
            Math.rint(Math.exp(5 + 0.8 * random.nextGaussian())),
            random.nextInt(2),
            random.nextInt(3),
            random.nextInt(1000),
            random.nextInt(1000)
        };
    }
}
