package dev.surety.support;

import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.Support;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Small seeded models, and true processes drawn from their uncertainty sets. */
public final class RandomModels {

    private RandomModels() {}

    /** A model with an error for each pair. With {@code terminal}, some rows lead to the state "end". */
    public static Model model(RandomGenerator random, int states, boolean pairRewards, boolean terminal) {
        StringBuilder csv = new StringBuilder("state,action,next_state,probability,reward,error\n");
        double scale = Math.pow(10, random.nextInt(-2, 3));
        double offset = random.nextInt(3) - 1.5;
        double largestError = random.nextBoolean() ? 0.1 : random.nextDouble(2.2);
        for (int x = 0; x < states; x++) {
            for (int a = 0; a < 3; a++) {
                if (a > 0 && random.nextInt(4) == 0) {
                    continue;
                }
                int[] next = random.ints(3, 0, states + (terminal ? 1 : 0))
                        .distinct()
                        .toArray();
                double[] p = simplex(random, next.length);
                double error = random.nextInt(5) == 0 ? 0 : random.nextDouble(largestError);
                double reward = scale * (offset + 2 * random.nextDouble());
                for (int i = 0; i < next.length; i++) {
                    csv.append("%d,a%d,%s,%s,%s,%s\n"
                            .formatted(
                                    x,
                                    a,
                                    next[i] == states ? "end" : next[i],
                                    p[i],
                                    pairRewards ? reward : scale * (offset + 2 * random.nextDouble()),
                                    error));
                }
            }
        }
        return Tables.model(csv.toString());
    }

    public static Policy policy(RandomGenerator random, Space space, boolean stochastic) {
        double[] probability = new double[space.pairs()];
        space.actingStates().forEach(x -> {
            int actions = space.to(x) - space.from(x);
            if (stochastic) {
                System.arraycopy(simplex(random, actions), 0, probability, space.from(x), actions);
            } else {
                probability[space.from(x) + random.nextInt(actions)] = 1;
            }
        });
        return new Policy(space, probability);
    }

    /** A process in the set. At a corner, each row moves all that it may to one successor. */
    public static Model truth(RandomGenerator random, Model model, Support support, boolean corner) {
        Transitions rows = model.transitions();
        int states = model.space().size();
        Range rewards = Range.of(model.reward());
        boolean pairRewards = model.hasPairRewards();
        double[] probability = new double[rows.rows() * states];
        double[] reward = new double[probability.length];
        int favourite = random.nextInt(states);
        for (int pair = 0; pair < rows.rows(); pair++) {
            int base = pair * states;
            Arrays.fill(
                    reward,
                    base,
                    base + states,
                    pairRewards
                            ? model.reward()[rows.from(pair)]
                            : random.nextBoolean() ? rewards.min() : rewards.max());
            int target = support == Support.LISTED
                    ? rows.successor()[rows.from(pair) + random.nextInt(rows.size(pair))]
                    : random.nextBoolean() ? favourite : random.nextInt(states);
            double budget = model.error()[pair] / 2 * (corner ? 1 : random.nextDouble());
            int offset = random.nextInt(rows.size(pair));
            for (int j = 0; j < rows.size(pair); j++) {
                int i = rows.from(pair) + (j + offset) % rows.size(pair);
                double moved = rows.successor()[i] == target ? 0 : Math.min(budget, rows.probability()[i]);
                budget -= moved;
                probability[base + rows.successor()[i]] += rows.probability()[i] - moved;
                probability[base + target] += moved;
                reward[base + rows.successor()[i]] = model.reward()[i];
            }
        }
        Transitions dense = new Transitions(
                IntStream.rangeClosed(0, rows.rows()).map(pair -> pair * states).toArray(),
                IntStream.range(0, probability.length).map(i -> i % states).toArray(),
                probability);
        return new Model(model.space(), dense, reward, new double[rows.rows()]);
    }

    public static double[] simplex(RandomGenerator random, int size) {
        double[] weights = random.doubles(size).map(u -> -Math.log(1 - u)).toArray();
        double total = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / total).toArray();
    }
}
