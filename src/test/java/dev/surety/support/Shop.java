package dev.surety.support;

import dev.surety.engine.mdp.Range;
import java.util.Map;
import java.util.SplittableRandom;

/** A small process in which "offer" plainly beats the baseline's "wait". */
public final class Shop {

    public static final String BASELINE = "state,action\nnew,wait\nloyal,wait\n";
    public static final World WORLD = World.of("""
            new,wait,new,0.5,0.1
            new,wait,gone,0.5,0
            new,offer,loyal,0.8,0.3
            new,offer,gone,0.2,0
            loyal,wait,loyal,0.7,1
            loyal,wait,gone,0.3,0
            loyal,offer,loyal,0.7,0.4
            loyal,offer,gone,0.3,0""", "new,wait\nloyal,wait", "new", 0.7, new Range(0, 1), 20)
            .loggedEvenly();

    private Shop() {}

    public static String log(int episodes, long seed) {
        return WORLD.journal(episodes, new SplittableRandom(seed)).csv();
    }

    /** Uploads a log and the baseline, and returns the request for them. */
    public static Map<String, Object> request(Api api, int episodes, long seed) {
        return Map.of(
                "datasetId",
                api.upload("datasets", log(episodes, seed)),
                "baselinePolicyId",
                api.upload("policies", BASELINE),
                "discount",
                0.7,
                "rewardRange",
                Map.of("min", 0, "max", 1));
    }
}
