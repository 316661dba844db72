package dev.surety.internal.export;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.policy.Role;
import dev.surety.table.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A deployment as flags for flagd, the OpenFeature daemon. Each of the columns that the SQL adds is a flag. They all hash the same
 * text with the same weights, so their answers for one context belong together.
 */
public final class FlagdExport {
    /** The weights of a split sum to the first of these that gives them exactly, or else to the last. */
    private static final int[] TOTALS = {100, 10_000, 1_000_000, 1_000_000_000};

    private static final double ROUNDING = 1e-12;
    private static final String TARGETING_KEY = "targetingKey";

    private final Deployment deployment;
    private final Translator<LogicValue> translator;
    private final List<Translator.Branch<LogicValue>> own;
    private final List<Translator.Branch<LogicValue>> baseline;

    /** What a flag answers where an action is taken, which had this chance. It adds the answer to its variants, and returns its name. */
    private interface Answer {
        String variant(String action, double chance);
    }

    private FlagdExport(Deployment deployment) {
        this.deployment = deployment;
        this.translator = new Translator<>(new LogicLanguage(), deployment.columns(), deployment.conditions());
        this.own = translator.branches(deployment.policy(), Role.CANDIDATE);
        PolicyDefinition given = deployment.baseline();
        this.baseline =
                given == null || !deployment.needsBaseline() ? List.of() : translator.branches(given, Role.BASELINE);
    }

    /**
     * Writes the deployment as flags for flagd.
     *
     * @throws Refusal if flagd would not do what the policy does
     */
    public static String of(Deployment deployment) {
        return new FlagdExport(deployment).write();
    }

    private String write() {
        Map<String, String> actions = new TreeMap<>();
        Map<String, String> chances = new TreeMap<>();
        Map<String, String> flags = new LinkedHashMap<>();
        String ofAction = targeting((action, chance) -> {
            actions.put(action, JsonLogic.text(action));
            return action;
        });
        String ofChance = targeting((action, chance) -> chances.computeIfAbsent(Spelling.of(chance), spelt -> spelt));
        if (actions.isEmpty()) {
            throw new Refusal("baselinePolicyId", "The policy leaves every choice to the baseline. Name it.");
        }
        flags.put("policy_action", flag(actions, ofAction));
        flags.put("policy_propensity", flag(chances, ofChance));
        if (deployment.options().rolloutShare() != null) {
            flags.put(
                    "policy_arm",
                    flag(
                            Stream.of("baseline", "candidate")
                                    .collect(Collectors.toMap(arm -> arm, JsonLogic::text, (a, b) -> a, TreeMap::new)),
                            withUnit(arm())));
        }
        Map<String, String> metadata = new LinkedHashMap<>();
        deployment.digests().forEach((name, digest) -> metadata.put(name, JsonLogic.text("sha256:" + digest)));
        metadata.put(
                "notes",
                JsonLogic.text(String.join(
                        " ",
                        Stream.concat(
                                        Stream.of(
                                                "Made by Surety. Log policy_action and policy_propensity with each decision."),
                                        deployment.notes().stream())
                                .toList())));
        Map<String, String> whole = new LinkedHashMap<>();
        whole.put("metadata", object(metadata, 1));
        whole.put("flags", object(flags, 1));
        return Words.bounded(object(whole, 0) + "\n");
    }

    /**
     * Returns one flag as JSON. It has no default variant, so a context that no rule decides gets the default that the
     * application's code names.
     */
    private static String flag(Map<String, String> variants, String targeting) {
        Map<String, String> flag = new LinkedHashMap<>();
        flag.put("state", JsonLogic.text("ENABLED"));
        flag.put("variants", object(variants, 3));
        flag.put("defaultVariant", JsonLogic.NULL);
        flag.put(
                "targeting",
                targeting.startsWith("{")
                        ? targeting
                        : JsonLogic.call("if", JsonLogic.TRUE, targeting, JsonLogic.NULL));
        return object(flag, 2);
    }

    private static String object(Map<String, String> members, int depth) {
        String indent = "\n" + "  ".repeat(depth);
        return members.entrySet().stream()
                .map(member -> indent + "  " + JsonLogic.text(member.getKey()) + ": " + member.getValue())
                .collect(joining(",", "{", indent + "}"));
    }

    private String targeting(Answer answer) {
        String ofCandidate = byBranch(
                own,
                actions -> actions.containsKey(Rules.AS_BASELINE) && !baseline.isEmpty()
                        ? byBranch(baseline, others -> choice(Deployment.over(actions, others), answer))
                        : choice(actions, answer));
        if (deployment.options().rolloutShare() == null) {
            return ofCandidate;
        }
        return withUnit(JsonLogic.call(
                "if",
                JsonLogic.call("===", arm(), JsonLogic.text("candidate")),
                ofCandidate,
                byBranch(baseline, actions -> choice(actions, answer))));
    }

    private static String byBranch(
            List<Translator.Branch<LogicValue>> branches, Function<SortedMap<String, Double>, String> result) {
        List<String> arguments = new ArrayList<>();
        long size = 0;
        for (Translator.Branch<LogicValue> branch : branches) {
            Stream.ofNullable(branch.when()).map(LogicValue::holds).forEach(arguments::add);
            String given = result.apply(branch.actions());
            size += given.length();
            Words.requireWithinLimit(size);
            arguments.add(given);
        }
        return arguments.size() == 1 ? arguments.get(0) : JsonLogic.call("if", arguments);
    }

    /**
     * Returns the JsonLogic that chooses among a rule's actions. One draw covers both a random rule and exploring, so
     * each bucket's chance is known.
     */
    private String choice(SortedMap<String, Double> ofPolicy, Answer answer) {
        if (ofPolicy.containsKey(Rules.AS_BASELINE)) {
            return JsonLogic.NULL;
        }
        SortedMap<String, Double> actions = deployment.exploring(ofPolicy);
        if (actions.size() == 1) {
            return JsonLogic.text(answer.variant(actions.firstKey(), 1));
        }
        List<String> variants = actions.entrySet().stream()
                .map(action -> answer.variant(action.getKey(), action.getValue()))
                .toList();
        Optional<LogicValue> step = deployment.stepOfDraws().map(name -> translator.labelOf(List.of(name)));
        String split = split(
                "action",
                step.map(LogicValue::value).orElse(JsonLogic.text("")),
                variants,
                List.copyOf(actions.values()));
        return withUnit(step.map(value -> JsonLogic.call("if", value.isPresent(), split, JsonLogic.NULL))
                .orElse(split));
    }

    private String arm() {
        double share = requireNonNull(deployment.options().rolloutShare());
        return split("arm", JsonLogic.text(""), List.of("candidate", "baseline"), List.of(share, 1 - share));
    }

    private String split(String purpose, String step, List<String> variants, List<Double> chances) {
        int total = Arrays.stream(TOTALS)
                .filter(each -> chances.stream()
                        .allMatch(chance -> Math.abs(chance - Math.rint(chance * each) / each) < ROUNDING))
                .findFirst()
                .orElse(TOTALS[TOTALS.length - 1]);
        List<String> arguments = new ArrayList<>();
        arguments.add(JsonLogic.call(
                "cat",
                JsonLogic.text(deployment.salt() + "|" + purpose + "|"),
                unit().value(),
                JsonLogic.text("|"),
                step));
        for (int place = 0; place < variants.size(); place++) {
            long weight = Math.round(chances.get(place) * total);
            if (weight == 0) {
                throw new Refusal(
                        "format", "flagd cannot give a chance as small as " + Spelling.of(chances.get(place)) + ".");
            }
            arguments.add(JsonLogic.array(Stream.of(JsonLogic.text(variants.get(place)), Long.toString(weight))));
        }
        return JsonLogic.call("fractional", arguments);
    }

    /** Contexts without a unit would all get one draw. */
    private String withUnit(String variant) {
        return JsonLogic.call("if", unit().isPresent(), variant, JsonLogic.NULL);
    }

    private LogicValue unit() {
        return translator.labelOf(deployment.unit().isEmpty() ? List.of(TARGETING_KEY) : deployment.unit());
    }
}
