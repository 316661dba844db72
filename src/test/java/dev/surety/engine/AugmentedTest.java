package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.method.Method;
import dev.surety.engine.solve.ProductSolver;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.engine.witness.UnsoundWitnessException;
import dev.surety.engine.witness.WitnessChecker;
import dev.surety.support.Ask;
import dev.surety.support.RandomModels;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AugmentedTest {

    private static final double DISCOUNT = 0.5;
    private static final String MODEL = """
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

    private final Model model = Tables.model(MODEL);
    private final Policy baseline = Tables.policy("0,a\n1,a").on(model.space(), "");
    private final Declarations declared = new Declarations(DISCOUNT, null, null, Map.of("0", 1.0));
    private final Estimate estimate =
            Estimate.of(Problem.of(model, baseline, null, declared), Uncertainty.DEFAULT, 0.05);

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3, 1, 4})
    void theLagrangianOptimumMatchesTheBestOfAllPoliciesOnTheExplicitProduct(double lambda) {
        double best = allPolicies()
                .mapToDouble(choice -> explicit(choice, lambda, 1, true))
                .max()
                .orElseThrow();

        ShadowPolicy found =
                new ProductSolver(estimate, baseline, new Solver(1e-9, Progress.NONE)).maximise(lambda, 1e-9);

        assertThat(explicit(found.choice(), lambda, 1, true)).isCloseTo(best, within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.7, 2.2})
    void theResultIsTheBestFeasiblePolicyOnTheExplicitProduct(double baselineReturn) {
        double best = allPolicies()
                .filter(choice -> explicit(choice, 1, 0, true) > baselineReturn)
                .mapToDouble(choice -> explicit(choice, 0, 1, false))
                .max()
                .orElseThrow();

        Certificate certificate =
                Ask.by(Method.AUGMENTED_ROBUST).baselineReturn(baselineReturn).on(model, baseline, declared);

        int[] choice = certificate.candidate().shadow().policy().choice();
        assertThat(certificate.verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(certificate.candidate().shadowReturn()).isCloseTo(best, within(1e-6));
        assertThat(certificate.bounds().candidate()).isCloseTo(explicit(choice, 1, 0, true), within(1e-6));
        assertThat(certificate.estimates().candidate()).isCloseTo(explicit(choice, 1, 0, false), within(1e-6));
    }

    @Test
    void theCheckerRefusesAnOverstatedValueOnAPairOfStates() {
        ProductSolver product = new ProductSolver(estimate, baseline, new Solver(1e-6, Progress.NONE));
        ShadowPolicy policy = product.maximise(1, 1e-6);
        double[] witness = product.lowerBound(policy, 1e-6);
        witness[2] += 1e-4;

        assertThatThrownBy(() -> new WitnessChecker(estimate.set()).value(policy, witness))
                .isInstanceOf(UnsoundWitnessException.class);
    }

    @Test
    void worksFromALog() {
        World truth = new World(
                        model,
                        baseline,
                        baseline,
                        new Declarations(DISCOUNT, new Range(0, 3), null, Map.of("0", 1.0)),
                        20)
                .loggedEvenly();

        Certificate certificate = Ask.by(Method.AUGMENTED_ROBUST)
                .on(truth.journal(3000, new Random(1)).log(), truth);

        assertThat(certificate.verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(certificate.bounds().candidate()).isBetween(truth.value(baseline), truth.optimum());
    }

    @Test
    void isRefusedPastItsSize() {
        Model large = RandomModels.model(new Random(1), 401, true, false);

        assertThatThrownBy(() -> Ask.by(Method.AUGMENTED_ROBUST)
                        .on(large, RandomModels.policy(new Random(1), large.space(), false), declared))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("400 states")
                .hasMessageContaining("Use ROBUST");
    }

    private static Stream<int[]> allPolicies() {
        return IntStream.range(0, 16)
                .mapToObj(bits -> IntStream.range(0, 4)
                        .map(at -> 2 * (at % 2) + (bits >> at & 1))
                        .toArray());
    }

    /** Value iteration on the four product states. With two real states, nature's choice is one of two ends. */
    private double explicit(int[] choice, double realWeight, double shadowWeight, boolean robust) {
        double[] p = model.transitions().probability();
        double[] values = new double[4];
        for (int sweep = 0; sweep < 60; sweep++) {
            for (int at = 0; at < 4; at++) {
                int real = choice[at];
                int shadow = 2 * (at / 2) + real % 2;
                double worst = Double.POSITIVE_INFINITY;
                for (int sign : new int[] {-1, 1}) {
                    double stay = new Range(0, 1).clip(p[2 * real] + (robust ? sign * model.error()[real] / 2 : 0));
                    double[] joint = {
                        stay * p[2 * shadow],
                        (1 - stay) * p[2 * shadow],
                        stay * p[2 * shadow + 1],
                        (1 - stay) * p[2 * shadow + 1]
                    };
                    worst = Math.min(
                            worst,
                            IntStream.range(0, 4)
                                    .mapToDouble(next -> joint[next] * values[next])
                                    .sum());
                }
                values[at] = realWeight * model.reward()[2 * real]
                        + shadowWeight * model.reward()[2 * shadow]
                        + DISCOUNT * worst;
            }
        }
        return values[0];
    }
}
