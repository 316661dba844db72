package dev.surety.support;

import static dev.surety.support.Api.plus;

import java.util.Map;
import java.util.SplittableRandom;

/** Logs of customers with three monthly decisions each, whose true gains are known. */
public final class Subscribers {
    public static final Map<String, Object> UNIT = Map.of("min", 0, "max", 1);
    public static final String READ =
            "datasets?episode=customer&step=month&features=fresh,region&metrics=kept&episodeEnd=TRUNCATED";
    public static final String NEVER = "action\nnone\n";

    private Subscribers() {}

    /**
     * A call earns nothing in its month, and lifts each later month from 0.3 to 0.9. So calling in the first month alone loses 0.3
     * over one month, and gains 0.9 over three.
     *
     * @param call the action's name, which keeps one test's policies apart from another's
     */
    public static String investing(String call, int customers, long seed) {
        return log(call, customers, seed, true);
    }

    /** A call lifts its own month from 0.3 to 0.6, and no other. */
    public static String prompting(String call, int customers, long seed) {
        return log(call, customers, seed, false);
    }

    private static String log(String call, int customers, long seed, boolean lasting) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder log = new StringBuilder("customer,month,fresh,region,action,propensity,reward,kept\n");
        for (int customer = 0; customer < customers; customer++) {
            String region = random.nextBoolean() ? "north" : "south";
            boolean helped = false;
            for (int month = 0; month < 3; month++) {
                double chance = lasting ? 0.25 : 0.5;
                boolean calls = random.nextDouble() < chance;
                double mean = calls ? (lasting ? 0 : 0.6) : (helped ? 0.9 : 0.3);
                helped |= calls && lasting;
                log.append("c%d-%d,%d,%d,%s,%s,%s,%d,%d\n"
                        .formatted(
                                seed,
                                customer,
                                month,
                                month == 0 ? 1 : 0,
                                region,
                                calls ? call : "none",
                                calls ? chance : 1 - chance,
                                random.nextDouble() < mean ? 1 : 0,
                                random.nextDouble() < 0.9 ? 1 : 0));
            }
        }
        return log.toString();
    }

    public static String rule(String condition, String call) {
        return "when,action\n" + condition + "," + call + "\n,none\n";
    }

    /** Returns the request without data that compares these rules with never calling. */
    public static Map<String, Object> policies(Api api, String rules) {
        return Map.of(
                "baselinePolicyId",
                api.upload("policies", NEVER),
                "candidatePolicyId",
                api.upload("policies", rules),
                "candidateSawData",
                false,
                "rewardRange",
                UNIT);
    }

    public static Map<String, Object> request(Api api, String log, String rules) {
        return plus(policies(api, rules), "datasetId", api.upload(READ, log));
    }
}
