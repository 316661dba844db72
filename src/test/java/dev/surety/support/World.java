package dev.surety.support;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A known process: the independent truth that bounds are held against. It uses none of the solver. */
public record World(Model model, Policy baseline, Policy logger, Declarations declared, int episodeCap) {

    /** The baseline does the logging, and every episode starts in one state. */
    public static World of(
            String model, String baseline, String start, double discount, Range rewards, int episodeCap) {
        Model table = Tables.model("state,action,next_state,probability,reward\n" + model);
        Policy policy = Tables.policy(baseline).on(table.space(), "baseline");
        return new World(
                table, policy, policy, new Declarations(discount, rewards, null, Map.of(start, 1.0)), episodeCap);
    }

    /** Reads a folder with model.csv, baseline.csv and problem.json. */
    public static World load(Path folder) {
        Model model = Tables.model(Tables.read(
                Files.exists(folder.resolve("model.csv"))
                        ? folder.resolve("model.csv")
                        : folder.resolve("model.csv.gz")));
        String rows = Tables.read(folder.resolve("baseline.csv"));
        Policy baseline = Tables.policy(rows.substring(rows.indexOf('\n') + 1)).on(model.space(), "baseline");
        JsonNode problem = new JsonMapper().readTree(folder.resolve("problem.json"));
        Function<String, Range> range = name -> problem.has(name)
                ? new Range(
                        problem.get(name).get("min").asDouble(),
                        problem.get(name).get("max").asDouble())
                : null;
        Map<String, Double> initial = new TreeMap<>();
        problem.get("initialDistribution")
                .forEachEntry((state, probability) -> initial.put(state, probability.asDouble()));
        World world = new World(
                model,
                baseline,
                baseline,
                new Declarations(
                        problem.get("discount").asDouble(),
                        range.apply("rewardRange"),
                        range.apply("returnRange"),
                        initial),
                problem.get("episodeCap").asInt());
        return problem.get("logger").asString().equals("baseline") ? world : world.loggedEvenly();
    }

    public World loggedEvenly() {
        return new World(model, baseline, even(space()), declared, episodeCap);
    }

    public static Policy even(Space space) {
        return new Policy(
                space,
                Arrays.stream(space.stateOfPairs())
                        .mapToDouble(x -> 1.0 / (space.to(x) - space.from(x)))
                        .toArray());
    }

    public World declaring(Declarations other) {
        return new World(model, baseline, logger, other, episodeCap);
    }

    public Space space() {
        return model.space();
    }

    /** The exact return. In states that the policy does not list, it does what the baseline does. */
    public double value(Policy policy) {
        return atStart(values(completed(policy)));
    }

    /** The exact return of a policy that runs beside its shadow model, in which every state must have every action. */
    public double value(ShadowPolicy policy) {
        int states = space().size();
        Transitions shadow = policy.shadow().transitions();
        double[][] values = new double[states][states];
        for (double weight = 1; weight > 1e-8; weight *= declared.discount()) {
            for (int y = 0; y < states; y++) {
                Map<Integer, double[]> onward = new HashMap<>();
                for (int x = 0; x < states; x++) {
                    int pair = policy.choice()[ShadowPolicy.index(states, x, y)];
                    values[y][x] = backup(
                            pair,
                            onward.computeIfAbsent(
                                    space().pair(y, space().action()[pair]),
                                    row -> IntStream.range(0, states)
                                            .mapToDouble(next -> IntStream.range(shadow.from(row), shadow.to(row))
                                                    .mapToDouble(i -> shadow.probability()[i]
                                                            * values[shadow.successor()[i]][next])
                                                    .sum())
                                            .toArray()));
                }
            }
        }
        return atStart(Arrays.stream(values).mapToDouble(this::atStart).toArray());
    }

    public double improvement(Policy policy) {
        return value(policy) - value(baseline);
    }

    public double optimum() {
        return atStart(values(null));
    }

    /** Plain value iteration from 0, to the last digits. A null policy takes the best action. */
    public double[] values(Policy policy) {
        double[] values = new double[space().size()];
        for (double change = 1; change > 1e-13; ) {
            change = 0;
            for (int x = 0; x < values.length; x++) {
                double value = policy == null && space().acts(x) ? Double.NEGATIVE_INFINITY : 0;
                for (int pair = space().from(x); pair < space().to(x); pair++) {
                    value = policy == null
                            ? Math.max(value, backup(pair, values))
                            : value + (policy.of(pair) > 0 ? policy.of(pair) * backup(pair, values) : 0);
                }
                change = Math.max(change, Math.abs(value - values[x]) / (1 + Math.abs(value)));
                values[x] = value;
            }
        }
        return values;
    }

    public double backup(int pair, double[] values) {
        Transitions rows = model.transitions();
        double sum = 0;
        for (int i = rows.from(pair); i < rows.to(pair); i++) {
            sum += rows.probability()[i] * (model.reward()[i] + declared.discount() * values[rows.successor()[i]]);
        }
        return sum;
    }

    /** The number of episodes that gives about so many steps. It is fixed beforehand, so episodes are independent. */
    public int episodesFor(int steps) {
        return (int)
                Math.max(1, Math.round(steps / Arrays.stream(visitsPerEpisode()).sum()));
    }

    /** How often the logger visits each pair. */
    public double[] visitsPerEpisode() {
        double[] alive = start();
        double[] visits = new double[space().pairs()];
        Transitions rows = model.transitions();
        int[] state = space().stateOfPairs();
        for (int step = 0; step < episodeCap; step++) {
            double[] after = new double[alive.length];
            for (int pair = 0; pair < state.length; pair++) {
                visits[pair] += alive[state[pair]] * logger.of(pair);
                for (int i = rows.from(pair); i < rows.to(pair); i++) {
                    after[rows.successor()[i]] += alive[state[pair]] * logger.of(pair) * rows.probability()[i];
                }
            }
            alive = after;
        }
        return visits;
    }

    public Journal journal(int episodes, RandomGenerator random) {
        return journal(episodes, random, false);
    }

    /** @param hideLast whether a cut-off episode's last successor is unknown */
    public Journal journal(int episodes, RandomGenerator random, boolean hideLast) {
        Journal journal = new Journal();
        Transitions rows = model.transitions();
        double[] start = start();
        for (int episode = 0; episode < episodes; episode++) {
            journal.episode();
            int x = draw(start, 0, start.length, random);
            for (int step = 0; step < episodeCap && space().acts(x); step++) {
                int pair = draw(logger.probability(), space().from(x), space().to(x), random);
                int entry = draw(rows.probability(), rows.from(pair), rows.to(pair), random);
                int next = rows.successor()[entry];
                String shown = !space().acts(next)
                        ? Journal.END
                        : hideLast && step + 1 == episodeCap
                                ? Journal.UNKNOWN
                                : space().states().get(next);
                journal.step(
                        space().states().get(x),
                        space().actionName(pair),
                        model.reward()[entry],
                        shown,
                        logger.of(pair));
                x = next;
            }
        }
        return journal;
    }

    public static int draw(double[] probability, int from, int to, RandomGenerator random) {
        double left = random.nextDouble();
        int last = from;
        for (int i = from; i < to && left >= 0; i++) {
            last = probability[i] > 0 ? i : last;
            left -= probability[i];
        }
        return last;
    }

    public double[] start() {
        return space().states().names().stream()
                .mapToDouble(state -> declared.initialDistribution().getOrDefault(state, 0.0))
                .toArray();
    }

    private double atStart(double[] values) {
        double[] start = start();
        return IntStream.range(0, values.length)
                        .mapToDouble(x -> start[x] * values[x])
                        .sum()
                / Arrays.stream(start).sum();
    }

    private Policy completed(Policy policy) {
        Space own = policy.space();
        double[] probability = baseline.probability().clone();
        for (int x : own.actingStates().toArray()) {
            int there = space().states().numberOf(own.states().get(x));
            Arrays.fill(probability, space().from(there), space().to(there), 0);
            for (int pair = own.from(x); pair < own.to(x); pair++) {
                probability[space().pair(there, space().actions().numberOf(own.actionName(pair)))] = policy.of(pair);
            }
        }
        return new Policy(space(), probability);
    }
}
