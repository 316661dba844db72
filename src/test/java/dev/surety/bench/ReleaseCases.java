package dev.surety.bench;

import static dev.surety.bench.ReleaseCase.named;

import dev.surety.bench.ReleaseWorld.Quirk;
import dev.surety.bench.ReleaseWorld.Timing;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The certifications that pin a release: one for each path by which stored evidence is recomputed. */
final class ReleaseCases {

    private static final String WORST_CASE = "WORST_CASE";
    private static final String REPLAY = "REPLAY";
    private static final String SAMPLING = "IMPORTANCE_SAMPLING";
    private static final String NORMAL = "NORMAL_APPROXIMATION";

    /** The action that looks best in state 0 has a large error, so the best policy takes it only some of the time. */
    private static final String SHADOWED_MODEL = """
            state,action,next_state,probability,reward,error
            0,a,0,0.8,1,0.05
            0,a,1,0.2,1,0.05
            0,b,0,0.1,0.6,0.9
            0,b,1,0.9,0.6,0.9
            1,a,0,0.5,0,0.1
            1,a,1,0.5,0,0.1
            1,b,0,0.3,3,0.4
            1,b,1,0.7,3,0.4
            """;

    private ReleaseCases() {}

    static List<ReleaseCase> all() {
        return Stream.of(
                        worstCase(),
                        heldOut(),
                        orders(),
                        declarations(),
                        denied(),
                        warned(REPLAY, 60),
                        warned(SAMPLING, 70))
                .flatMap(List::stream)
                .toList();
    }

    private static List<ReleaseCase> worstCase() {
        ReleaseWorld modelled = new ReleaseWorld(1, 4);
        ReleaseWorld adjusted = new ReleaseWorld(2, 5);
        ReleaseWorld reviewed = new ReleaseWorld(3, 2);
        return List.of(
                named("model-nominal", "a model with an error column, and the closed-form loss bound")
                        .onModel(modelled.model(0.05), modelled.baseline())
                        .by("NOMINAL")
                        .checkedBy(WORST_CASE)
                        .expecting("/closedFormLossBound", "."),
                named("model-reward-adjusted", "a model with an error in the request, and listed support")
                        .onModel(adjusted.model(0.5), adjusted.baseline())
                        .by("REWARD_ADJUSTED")
                        .checkedBy(WORST_CASE)
                        .asking("uncertainty", Map.of("error", 0.02, "support", "LISTED"))
                        .assuming("LISTED_SUPPORT"),
                named("model-shadow", "a shadow policy, and a declared baselineReturn")
                        .onModel(SHADOWED_MODEL, "state,action\n0,a\n1,a\n")
                        .by("AUGMENTED_ROBUST")
                        .checkedBy(WORST_CASE)
                        .asking("discount", 0.5, "rewardRange", null, "baselineReturn", 2.2)
                        .asking("initialDistribution", Map.of("0", 1))
                        .assuming("SHADOW_MODEL"),
                named("counts-robust-regret", "counts, declared starts, and the regret bound")
                        .onCounts(new ReleaseWorld(4, 5), 20_000)
                        .by("ROBUST_REGRET")
                        .checkedBy(WORST_CASE),
                named("counts-weissman", "counts with Weissman's radii")
                        .onCounts(new ReleaseWorld(5, 3), 20_000)
                        .by("ROBUST")
                        .checkedBy(WORST_CASE)
                        .asking("uncertainty", Map.of("set", "WEISSMAN"))
                        .expecting("/guarantee", "CONDITIONAL"),
                named("log-robust", "the worst case on episodes, with starts from the log")
                        .onLog(new ReleaseWorld(6, 2), 1400)
                        .by("ROBUST")
                        .checkedBy(WORST_CASE),
                named("uploaded-worst-case", "an uploaded candidate that may have seen the data")
                        .onLog(reviewed, 1200)
                        .uploading("candidatePolicyId", reviewed.policy(1))
                        .expecting("/check", WORST_CASE));
    }

    private static List<ReleaseCase> heldOut() {
        ReleaseWorld shared = new ReleaseWorld(10, 3);
        return List.of(
                named("auto", "the default method and check, which share the risk")
                        .onLog(new ReleaseWorld(11, 4), 1000),
                named("replay-covered", "shuffled episodes")
                        .onLog(new ReleaseWorld(12, 5).endingWithChance(0.25), 600)
                        .by("COVERED")
                        .checkedBy(REPLAY),
                named("sampling-spibb", "propensities from the column")
                        .onLog(new ReleaseWorld(13, 3), 700)
                        .by("SPIBB")
                        .checkedBy(SAMPLING),
                named("normal-soft-spibb", "an asymptotic guarantee")
                        .onLog(new ReleaseWorld(14, 4), 400)
                        .by("SOFT_SPIBB")
                        .checkedBy(NORMAL)
                        .expecting("/guarantee", "ASYMPTOTIC"),
                named("uploaded-replay", "an uploaded candidate, with a fifth of the log to plan on")
                        .onLog(shared, 600)
                        .withUnseenCandidate(shared.policy(1))
                        .checkedBy(REPLAY),
                named("uploaded-sampling", "an uploaded candidate with no training part; a second risk on one log")
                        .onLog(shared, 600)
                        .withUnseenCandidate(shared.policy(0.875))
                        .checkedBy(SAMPLING)
                        .asking("loggedByBaseline", true),
                named("uploaded-normal", "an uploaded candidate with no training part; a third risk on one log")
                        .onLog(shared, 600)
                        .withUnseenCandidate(shared.policy(0.75))
                        .checkedBy(NORMAL)
                        .expecting("/guarantee", "ASYMPTOTIC"));
    }

    private static List<ReleaseCase> orders() {
        ReleaseWorld cohort =
                new ReleaseWorld(24, 3).endingWithChance(0).truncatedAfter(8).timed(Timing.ALL_START_TOGETHER);
        return List.of(
                named("timed-replay", "time order")
                        .onLog(new ReleaseWorld(20, 3).timed(Timing.ONE_AFTER_ANOTHER), 500)
                        .checkedBy(REPLAY)
                        .assuming("TIME_ORDER"),
                named("overlapping-sampling", "time order with overlapping episodes")
                        .onLog(new ReleaseWorld(21, 2).timed(Timing.OVERLAPPING), 600)
                        .checkedBy(SAMPLING)
                        .assuming("TIME_ORDER"),
                named("overlapping-adapted-replay", "overlapping episodes from a logger that learned")
                        .onLog(new ReleaseWorld(22, 3).timed(Timing.OVERLAPPING).with(Quirk.LOGGER_LEARNS), 600)
                        .checkedBy(REPLAY)
                        .asking("loggerAdapted", true)
                        .assuming("TIME_ORDER"),
                named("adapted-sampling", "episodes one after another from a logger that learned")
                        .onLog(
                                new ReleaseWorld(23, 2)
                                        .timed(Timing.ONE_AFTER_ANOTHER)
                                        .with(Quirk.LOGGER_LEARNS),
                                900)
                        .checkedBy(SAMPLING)
                        .asking("loggerAdapted", true)
                        .assuming("TIME_ORDER"),
                named("cohort-replay", "a cut at a row, since all episodes start together; ties in time")
                        .onLog(cohort, 250)
                        .asking("initialDistribution", cohort.starts())
                        .checkedBy(REPLAY)
                        .assuming("TIME_ORDER"),
                named("hidden-successors-replay", "truncated episodes whose last successor is unknown")
                        .onLog(
                                new ReleaseWorld(25, 3)
                                        .endingWithChance(0.2)
                                        .truncatedAfter(5)
                                        .hidingLastSuccessor(),
                                500)
                        .checkedBy(REPLAY),
                named("hidden-successors-sampling", "truncated episodes whose last successor is unknown")
                        .onLog(new ReleaseWorld(26, 2).truncatedAfter(3).hidingLastSuccessor(), 900)
                        .checkedBy(SAMPLING),
                named("hidden-successors-worst-case", "truncated episodes whose last successor is unknown")
                        .onLog(new ReleaseWorld(27, 2).truncatedAfter(4).hidingLastSuccessor(), 1500)
                        .by("ROBUST_REGRET")
                        .checkedBy(WORST_CASE));
    }

    private static List<ReleaseCase> declarations() {
        ReleaseWorld endless = new ReleaseWorld(30, 3).endingWithChance(0).truncatedAfter(2000);
        ReleaseWorld started = new ReleaseWorld(31, 4);
        Map<String, Integer> threeSteps = Map.of("min", 0, "max", 3);
        return List.of(
                named("one-long-episode", "a cut at a row, and declared starts")
                        .onLog(endless, 1)
                        .checkedBy(REPLAY)
                        .asking("initialDistribution", endless.starts()),
                named("declared-starts", "declared starts beside logged ones; another confidence and a margin")
                        .onLog(started, 1000)
                        .checkedBy(REPLAY)
                        .asking("initialDistribution", started.starts(), "confidence", 0.99, "margin", 0.05)
                        .assuming("INITIAL_DISTRIBUTION"),
                named("baseline-return-replay", "a declared baselineReturn")
                        .onLog(new ReleaseWorld(32, 3), 600)
                        .checkedBy(REPLAY)
                        .asking("baselineReturn", 0.714)
                        .expecting("/guarantee", "CONDITIONAL"),
                named("baseline-return-sampling", "a declared baselineReturn, and rewards that may be negative")
                        .onLog(new ReleaseWorld(33, 2), 700)
                        .checkedBy(SAMPLING)
                        .asking("baselineReturn", 0.714, "rewardRange", Map.of("min", -0.1, "max", 1))
                        .expecting("/guarantee", "CONDITIONAL"),
                named("undiscounted-replay", "discount 1 with returnRange")
                        .onLog(new ReleaseWorld(34, 3).movingOnlyForward().endingWithChance(0.2), 700)
                        .checkedBy(REPLAY)
                        .asking("discount", 1, "returnRange", threeSteps),
                named("undiscounted-worst-case", "discount 1 with returnRange")
                        .onCounts(new ReleaseWorld(35, 3).movingOnlyForward().endingWithChance(0.2), 20_000)
                        .checkedBy(WORST_CASE)
                        .asking("discount", 1, "returnRange", threeSteps));
    }

    private static List<ReleaseCase> denied() {
        return List.of(
                named("rejected", "a REJECT with advice")
                        .onLog(new ReleaseWorld(40, 4), 30)
                        .expecting("/verdict", "REJECT", "/advice", "summary"),
                named(PinRelease.REVOKED, "an ACCEPT that was revoked").onLog(new ReleaseWorld(41, 2), 600));
    }

    private static List<ReleaseCase> warned(String check, int seed) {
        return List.of(
                warned("previous-state", check, seed, Quirk.PREVIOUS_STATE_MATTERS, "The previous state helps"),
                warned("drift", check, seed + 1, Quirk.OUTCOMES_DRIFT, "the system may drift"),
                warned("propensities", check, seed + 2, Quirk.WRONG_PROPENSITIES, "propensities: action"),
                warned("varying-propensity", check, seed + 3, Quirk.LOGGER_LEARNS, "propensity varies"),
                warned("unlikely-actions", check, seed + 4, Quirk.UNDERSTATED_PROPENSITIES, "logged too often"));
    }

    private static ReleaseCase warned(String sign, String check, int seed, Quirk quirk, String warning) {
        return named(
                        "warned-" + sign + "-" + check.toLowerCase(Locale.ROOT).replace('_', '-'),
                        "an ACCEPT with the warning: " + warning)
                .onLog(new ReleaseWorld(seed, 2).with(quirk), 800)
                .checkedBy(check)
                .expecting("/warnings", warning);
    }
}
