package dev.surety.engine.witness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.solve.SetValues;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.support.Journal;
import dev.surety.support.Oracles;
import dev.surety.support.RandomModels;
import dev.surety.support.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WitnessCheckerTest {

    private final Random random = new Random(5);
    private final Solver solver = new Solver(1e-6, Progress.NONE);

    @Test
    void itsOwnBallsAgreeWithTheOracles() {
        for (int trial = 0; trial < 150; trial++) {
            double[] p = Arrays.copyOf(RandomModels.simplex(random, 2 + trial % 2), 3);
            double[] z = random.doubles(3, -10, 10).toArray();
            double radius = Math.pow(10, random.nextDouble(-6, 0.3));
            double least = Range.of(z).min();
            assertThat(PlainBall.divergence(p, z, least, radius))
                    .isCloseTo(Oracles.divergence(p, z, radius), within(1e-7));
            assertThat(PlainBall.l1(p, z.clone(), least, radius)).isCloseTo(Oracles.l1(p, z, radius), within(1e-8));
        }
    }

    @Test
    void refusesAWitnessThatOverstatesOneValue() {
        for (int trial = 0; trial < 50; trial++) {
            Model model = RandomModels.model(random, 6, trial % 2 == 0, true);
            Policy policy = RandomModels.policy(random, model.space(), true);
            UncertainMdp set = set(model, policy, 0.9, null);
            WitnessChecker checker = new WitnessChecker(set);
            Side side = Side.values()[trial % 2];
            double[] values = solver.evaluate(set, policy, side);
            checker.value(policy, side, values);

            values[random.nextInt(values.length)] += side.sign() * 1e-4;

            assertThatThrownBy(() -> checker.value(policy, side, values)).isInstanceOf(UnsoundWitnessException.class);
        }
    }

    @Test
    void refusesADescentFromAboveThatStoppedEarlyAndWasNotShifted() {
        Model model = RandomModels.model(random, 6, true, false);
        Policy policy = RandomModels.policy(random, model.space(), false);
        UncertainMdp set = set(model, policy, 0.9, null);
        double[] values = new double[6];
        Arrays.fill(values, set.returns().max());
        for (int sweep = 0; sweep < 150; sweep++) {
            double[] backups = Solver.backups(set, Side.LOWER, values);
            Arrays.setAll(values, x -> policy.mean(x, backups));
        }
        assertThat(values).containsExactly(solver.evaluate(set, policy, Side.LOWER), within(1e-3));
        assertThatThrownBy(() -> new WitnessChecker(set).value(policy, Side.LOWER, values))
                .isInstanceOf(UnsoundWitnessException.class);
    }

    @Test
    void atDiscountOneAFreeSelfLoopProvesNothing() {
        Model model =
                Tables.model("state,action,next_state,probability,reward,error\ns,wait,s,1,0,0\ns,go,end,1,1,0\n");
        Policy wait = Tables.policy("s,wait").on(model.space(), "");
        WitnessChecker checker = new WitnessChecker(set(model, wait, 1, new Range(0, 1)));

        assertThatThrownBy(() -> checker.value(wait, Side.LOWER, new double[] {0, 0.5}))
                .isInstanceOf(UnsoundWitnessException.class);
        assertThat(checker.value(wait, Side.LOWER, new double[] {0, 0})).isZero();
    }

    @Test
    void refusesValuesThatAreNotFinite() {
        Model model = RandomModels.model(random, 2, true, false);
        Policy policy = RandomModels.policy(random, model.space(), false);
        WitnessChecker checker = new WitnessChecker(set(model, policy, 0.5, null));
        for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
            assertThatThrownBy(() -> checker.value(policy, Side.LOWER, new double[] {bad, bad}))
                    .isInstanceOf(UnsoundWitnessException.class);
        }
    }

    @Test
    void theRegretCheckerChecksAllThreeVectors() {
        Model model = Tables.model(
                "state,action,next_state,probability,reward,error\ns,a,t,1,0,0.1\ns,b,t,1,1,0.1\nt,a,s,1,0.5,0.1\n");
        Policy baseline = Tables.policy("s,a\nt,a").on(model.space(), "");
        Policy candidate = Tables.policy("s,b\nt,a").on(model.space(), "");
        UncertainMdp set = set(model, baseline, 0.9, null);
        SetValues values = new SetValues(set, baseline, solver);
        List<double[]> sound = List.of(
                values.ofBaseline(Side.LOWER),
                values.ofBaseline(Side.UPPER),
                values.regret().of(candidate));
        assertThat(new RegretChecker(set, baseline, sound.get(0), sound.get(1)).improvement(candidate, sound.get(2)))
                .isPositive();

        for (int vector = 0; vector < 3; vector++) {
            List<double[]> forged = sound.stream().map(double[]::clone).toList();
            forged.get(vector)[1] += vector == 1 ? -1e-4 : 1e-4;
            assertThatThrownBy(() -> new RegretChecker(set, baseline, forged.get(0), forged.get(1))
                            .improvement(candidate, forged.get(2)))
                    .isInstanceOf(UnsoundWitnessException.class);
        }
    }

    @Test
    void otherIsManyStatesAndNeverCancels() {
        Journal journal = new Journal();
        for (int i = 0; i < 100; i++) {
            journal.episode().step("s", "a", 0, "heaven", 0.5).episode().step("s", "b", 0.1, "hell", 0.5);
        }
        Problem problem = Problem.of(
                journal.log(),
                Tables.policy("s,a"),
                Tables.policy("s,b"),
                new Declarations(0.5, new Range(0, 1), null, Map.of("s", 1.0)));
        UncertainMdp set = Estimate.of(
                        problem,
                        new Uncertainty(SetKind.LIKELIHOOD, Support.LISTED, 0.0, RewardKind.FIXED_PER_PAIR),
                        0.05)
                .set();
        SetValues values = new SetValues(set, problem.baseline(), solver);
        RegretChecker checker = new RegretChecker(
                set, problem.baseline(), values.ofBaseline(Side.LOWER), values.ofBaseline(Side.UPPER));

        // The advantage is 0.1 + 0.5·(0 - 2), and from OTHER the process may come back to s: D = -0.9 + 0.5·D.
        assertThat(checker.improvement(problem.candidate(), values.regret().of(problem.candidate())))
                .isCloseTo(-1.8, within(1e-6));
        assertThatThrownBy(() -> checker.improvement(problem.candidate(), new double[] {0.09, 0, 0}))
                .isInstanceOf(UnsoundWitnessException.class);
        assertThatThrownBy(() -> checker.improvement(problem.candidate(), new double[] {-0.91, 0, 0}))
                .isInstanceOf(UnsoundWitnessException.class);
    }

    private static UncertainMdp set(Model model, Policy baseline, double discount, Range returns) {
        return Estimate.of(
                        Problem.of(model, baseline, null, new Declarations(discount, null, returns, null)),
                        Uncertainty.DEFAULT,
                        0.05)
                .set();
    }
}
