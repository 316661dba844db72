package dev.surety.engine.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.Certificate;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.support.Ask;
import dev.surety.support.Oracles;
import dev.surety.support.RandomModels;
import dev.surety.support.Tables;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class SolverTest {

    private final Solver solver = new Solver(1e-6, Progress.NONE);

    @Test
    void matchesThePublishedRobustValues() {
        Path folder = Tables.publicData("solver");
        JsonNode cases = new JsonMapper().readTree(folder.resolve("expected.json"));
        assertThat(cases.size()).isEqualTo(9);
        for (JsonNode expected : cases) {
            Model model =
                    Tables.model(Tables.read(folder.resolve(expected.get("file").asString())));
            Policy any = RandomModels.policy(new Random(0), model.space(), false);
            for (int x = 0; x < model.space().size(); x++) {
                Certificate certificate = Ask.by(Method.ROBUST)
                        .set(
                                SetKind.LIKELIHOOD,
                                Support.valueOf(expected.get("support").asString()),
                                expected.get("error").asDouble())
                        .on(
                                model,
                                any,
                                new Declarations(expected.get("discount").asDouble(), null, null, Map.of("" + x, 1.0)));
                assertThat(certificate.bounds().candidate())
                        .isCloseTo(expected.get("values").get(x).asDouble(), within(1e-6));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Support.class)
    void itsValuesSatisfyTheBellmanEquationOfALinearProgramme(Support support) {
        Random random = new Random(2);
        for (int trial = 0; trial < 30; trial++) {
            Model model = RandomModels.model(random, 5, trial % 2 == 0, trial % 3 == 0);
            double discount = new double[] {0, 0.5, 0.9, 0.99, 0.999}[trial % 5];
            Policy baseline = RandomModels.policy(random, model.space(), true);
            Problem problem = Problem.of(model, baseline, null, new Declarations(discount, null, null, null));
            UncertainMdp set = Estimate.of(
                            problem, new Uncertainty(SetKind.LIKELIHOOD, support, null, RewardKind.ESTIMATED), 0.05)
                    .set();
            // A witness is shifted by up to a quarter of the tolerance, and a terminal state is not shifted with it.
            double allowed = trial % 3 == 0 ? 2.5e-7 : 1e-6 * (1 - discount);
            for (Side side : Side.values()) {
                double[] values = solver.optimise(set, side, baseline).values();
                for (int x : model.space().actingStates().toArray()) {
                    double best = IntStream.range(
                                    model.space().from(x), model.space().to(x))
                            .mapToDouble(pair -> backup(model, pair, values, discount, support, side))
                            .max()
                            .orElseThrow();
                    assertThat(values[x])
                            .isCloseTo(
                                    best,
                                    within(allowed + 1e-12 * Range.of(values).magnitude()));
                }
            }
        }
    }

    @Test
    void resultsDoNotDependOnTheNumberOfThreads() throws Exception {
        Model model = RandomModels.model(new Random(3), 12_000, true, true);
        Policy baseline = RandomModels.policy(new Random(4), model.space(), true);
        UncertainMdp set = Estimate.of(
                        Problem.of(model, baseline, null, new Declarations(0.95, null, null, null)),
                        Uncertainty.DEFAULT,
                        0.05)
                .set();
        List<double[]> results = new ArrayList<>();
        for (int threads : new int[] {1, 5}) {
            ForkJoinPool pool = new ForkJoinPool(threads);
            results.add(
                    pool.submit(() -> solver.optimise(set, Side.LOWER, baseline).values())
                            .get());
            pool.shutdown();
        }
        assertThat(results.get(0)).containsExactly(results.get(1));
    }

    private static double backup(Model model, int pair, double[] values, double discount, Support support, Side side) {
        Transitions rows = model.transitions();
        DoubleArrayList p = new DoubleArrayList();
        DoubleArrayList z = new DoubleArrayList();
        for (int next = 0; next < values.length; next++) {
            int entry = Arrays.binarySearch(rows.successor(), rows.from(pair), rows.to(pair), next);
            if (entry >= 0 || support == Support.ANY_STATE) {
                double unlisted =
                        model.hasPairRewards() ? model.reward()[rows.from(pair)] : side.end(Range.of(model.reward()));
                p.add(entry >= 0 ? rows.probability()[entry] : 0);
                z.add(side.sign() * ((entry >= 0 ? model.reward()[entry] : unlisted) + discount * values[next]));
            }
        }
        return side.sign() * Oracles.l1(p.toDoubleArray(), z.toDoubleArray(), model.error()[pair]);
    }
}
