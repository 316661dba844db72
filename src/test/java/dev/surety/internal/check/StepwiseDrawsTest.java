package dev.surety.internal.check;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.question.Horizon;
import dev.surety.support.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Every path of small processes is written out with its probability, so means are exact. */
class StepwiseDrawsTest {
    private static final int PROCESSES = 120;
    private static final Range REWARDS = new Range(-0.5, 2);

    @Test
    void theMeanIsAtMostTheGainAndNoPathPassesTheFloor() {
        int cut = 0;
        for (int seed = 0; seed < PROCESSES; seed++) {
            Paths process = new Paths(seed, true);
            for (double depth : new double[] {1, 1.5, 6, 1e4}) {
                double floor = depth * process.width;
                double[] draws = process.draws(process.candidate, process.baseline, floor, 0);
                assertThat(process.mean(draws)).isLessThanOrEqualTo(process.gain() + 1e-9);
                assertThat(Arrays.stream(draws).min().orElseThrow()).isGreaterThanOrEqualTo(-floor * (1 + 1e-12));
                cut += Arrays.stream(draws).anyMatch(draw -> draw < -0.999 * floor) ? 1 : 0;
                assertThat(process.mean(process.draws(process.candidate, null, floor, 0)))
                        .isLessThanOrEqualTo(process.values[0] + 1e-9);
                assertThat(process.mean(process.draws(null, process.baseline, floor, 0)))
                        .isLessThanOrEqualTo(-process.values[1] + 1e-9);
            }
        }
        assertThat(cut).as("cases in which the floor was reached").isGreaterThan(20);
    }

    @Test
    void nothingIsLostWhereEveryActionIsOfferedAndNoEpisodeIsCutOff() {
        for (int seed = 0; seed < PROCESSES; seed += 3) {
            Paths process = new Paths(seed, false);
            for (double depth : new double[] {1, 3, 1e4}) {
                assertThat(process.mean(process.draws(process.candidate, process.baseline, depth * process.width, 0)))
                        .isCloseTo(process.gain(), within(1e-8));
            }
            assertThat(process.mean(Arrays.stream(process.starts)
                            .mapToDouble(start -> process.draws.estimate(start, process.candidate))
                            .toArray()))
                    .isCloseTo(process.values[0], within(1e-8));
            assertThat(Arrays.stream(process.draws(process.baseline, process.baseline, 1e9, 0))
                            .map(Math::abs)
                            .max()
                            .orElseThrow())
                    .as("the noise of a policy against itself")
                    .isLessThan(1e-6);
        }
    }

    /** So the first test would notice a guess for an action that the logger does not offer. */
    @Test
    void supportThatIsOnlyClaimedRaisesTheMeanAboveTheGain() {
        assertThat(IntStream.range(0, PROCESSES)
                        .mapToObj(seed -> new Paths(seed, true))
                        .anyMatch(process -> process.mean(process.draws(process.candidate, process.baseline, 1e4, 0.01))
                                > process.gain() + 1e-3))
                .isTrue();
    }

    @Test
    void aPropensityBelowItsAssumedBoundVoidsThePlan() {
        Paths process = new Paths(1, false);
        assertThatThrownBy(() -> process.draws(process.candidate, process.baseline, 1e4, 0.9))
                .isInstanceOf(UnsoundPlanException.class);
    }

    /** Two hidden states, three actions, and policies and a logger that read the whole visible history, which is the logged state. */
    private static final class Paths {
        final double[] values = new double[2];
        final double width;
        final int[] starts;
        final Policy candidate;
        final Policy baseline;
        final StepwiseDraws draws;

        private final SplittableRandom random;
        private final boolean rough;
        private final int steps;
        private final double discount;
        private final Map<String, double[][]> tables = new TreeMap<>();
        private final Map<String, Double> numbers = new HashMap<>();
        private final List<Double> chances = new ArrayList<>();
        private final StringBuilder csv = new StringBuilder("episode,step,state,action,reward,propensity,terminal\n");
        private final BitSet unknownEpisodes = new BitSet();
        private final Comparison both;

        /** @param rough whether actions may be missing, episodes cut off, and last rewards unknown */
        Paths(int seed, boolean rough) {
            this.random = new SplittableRandom(seed);
            this.rough = rough;
            this.steps = rough ? 1 + seed % 3 : 3;
            this.discount = seed % 2 == 0 ? 1 : 0.8;
            walk("h", 0, 0, new double[] {0.4, 0.4, 0.4}, List.of());
            walk("h", 1, 0, new double[] {0.6, 0.6, 0.6}, List.of());
            Horizon horizon = new Horizon(steps, discount);
            this.width = horizon.weightFrom(0) * REWARDS.width();
            Problem problem = Problem.of(
                    LogFiles.upload(csv.toString(), "").log(),
                    table(1),
                    table(0),
                    new Declarations(discount, REWARDS, new Range(-99, 99), null));
            Log log = problem.log();
            this.both = Comparison.of(problem, problem.candidate());
            this.candidate = both.candidate();
            this.baseline = both.baseline();
            this.starts = log.starts().stream().toArray();
            BitSet unknown = unknownEpisodes.stream()
                    .map(episode -> log.episodeEnd(starts[episode]) - 1)
                    .collect(BitSet::new, BitSet::set, BitSet::or);
            int[] state = log.space().stateOfPairs();
            // The guesses are far off, often out of range, and now and then no number.
            double[] ofState = random.doubles(log.space().size(), -width, 1.5 * width)
                    .map(guess -> guess < -0.9 * width ? Double.NaN : guess)
                    .toArray();
            this.draws = new StepwiseDraws(
                    both,
                    log,
                    horizon,
                    unknown,
                    new Guesses(
                            Arrays.stream(log.pair())
                                    .mapToDouble(pair -> ofState[state[pair]])
                                    .toArray(),
                            Map.of("a1", 0.7)));
        }

        double gain() {
            return values[0] - values[1];
        }

        double mean(double[] drawn) {
            assertThat(chances.stream().mapToDouble(chance -> chance).sum()).isCloseTo(1, within(1e-9));
            return IntStream.range(0, drawn.length)
                    .mapToDouble(episode -> chances.get(episode) * drawn[episode])
                    .sum();
        }

        /** @param claimed a least probability that is claimed for every action, whether it is true or not */
        double[] draws(Policy plus, Policy minus, double floor, double claimed) {
            int[] state = both.space().stateOfPairs();
            double[] least = IntStream.range(0, state.length)
                    .mapToDouble(pair -> {
                        String history = both.space().states().get(state[pair]);
                        double chance = tables.get(history)[2][
                                both.space().actionName(pair).charAt(1) - '0'];
                        return claimed > 0
                                ? claimed
                                : chance * (rough ? Math.min(1, Math.max(0, 3 * number("known " + pair) - 0.5)) : 1);
                    })
                    .toArray();
            return Arrays.stream(starts)
                    .mapToDouble(start -> draws.of(start, new StepwiseDraws.Target(plus, minus, floor), least))
                    .toArray();
        }

        /** @param chance of the path so far under the candidate, the baseline, and the logger while it still logs */
        private void walk(String history, int hidden, int step, double[] chance, List<String> rows) {
            double[][] table =
                    tables.computeIfAbsent(history, key -> new double[][] {shares(true), shares(true), shares(rough)});
            for (int action = 0; action < 3; action++) {
                for (int next = 0; next < 2; next++) {
                    String move = hidden + " " + action;
                    double going = next == 0 ? number(move) : 1 - number(move);
                    double reward = REWARDS.clip(4 * number(move + next + "reward") - 1.2);
                    double[] after = {
                        chance[0] * table[0][action] * going,
                        chance[1] * table[1][action] * going,
                        chance[2] * table[2][action] * going
                    };
                    values[0] += after[0] * Math.pow(discount, step) * reward;
                    values[1] += after[1] * Math.pow(discount, step) * reward;
                    boolean ends = step + 1 == steps || number(move + next + "end") < 0.2;
                    // Whether the log stops, and whether it lacks the last reward, depends on the action and on the
                    // hidden state.
                    boolean stops = ends || (rough && number(move + next + step + "cut") < 0.1);
                    boolean unknown = stops && rough && number(move + next + "unknown") < 0.15;
                    List<String> longer = new ArrayList<>(rows);
                    longer.add("%d,%s,a%d,%s,%s,%d"
                            .formatted(step, history, action, unknown ? 2 : reward, table[2][action], ends ? 1 : 0));
                    if (stops && after[2] > 0) {
                        unknownEpisodes.set(chances.size(), unknown);
                        longer.forEach(row -> csv.append(chances.size())
                                .append(',')
                                .append(row)
                                .append('\n'));
                        chances.add(after[2]);
                    }
                    if (!ends) {
                        walk(
                                history + action + (reward > 0.5 ? "u" : "d"),
                                next,
                                step + 1,
                                new double[] {after[0], after[1], stops ? 0 : after[2]},
                                longer);
                    }
                }
            }
        }

        private double number(String key) {
            return numbers.computeIfAbsent(key, fresh -> random.nextDouble());
        }

        /** Sixteenths, so that they add up exactly. */
        private double[] shares(boolean mayLack) {
            double[] shares = new double[3];
            Arrays.fill(shares, mayLack ? 0 : 1 / 16.0);
            shares[random.nextInt(3)] += mayLack ? 0.75 : 10 / 16.0;
            shares[random.nextInt(3)] += mayLack ? 0.25 : 3 / 16.0;
            return shares;
        }

        private Policy table(int policy) {
            return Tables.policy(tables.entrySet().stream()
                    .flatMap(row -> IntStream.range(0, 3)
                            .filter(action -> row.getValue()[policy][action] > 0)
                            .mapToObj(action -> row.getKey() + ",a" + action + "," + row.getValue()[policy][action]))
                    .collect(joining("\n")));
        }
    }
}
