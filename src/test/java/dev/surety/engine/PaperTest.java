package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.method.Method;
import dev.surety.engine.solve.ProductSolver;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.support.Ask;
import dev.surety.support.Journal;
import dev.surety.support.RandomModels;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PaperTest {

    private static final String GAMBLE =
            "state,action,next_state,probability,reward,error\ns1,a1,win,0.5,10,1\ns1,a1,lose,0.5,-10,1\n";

    @Test
    void figureTwoLeft() {
        assertFigure(GAMBLE + "s0,a1,s1,1,0,0\ns0,a2,s1,1,1,0\n", Map.of("s0", 1.0), 9, 1);
    }

    @Test
    void theLaterPapersHeuristicTrustsTheBaselinesRowsAndNoOthers() {
        Function<String, Certificate> proposal = error -> Ask.by(Method.APPROXIMATE_REGRET)
                .set(SetKind.LIKELIHOOD, Support.LISTED, null)
                .on(
                        Tables.model(
                                "state,action,next_state,probability,reward,error\ns,old,win,0.5,10,2\ns,old,lose,0.5,0,2\ns,new,win,0.7,10,%1$s\ns,new,lose,0.3,0,%1$s\n"
                                        .formatted(error)),
                        Tables.policy("s,old"),
                        new Declarations(0.5, null, null, Map.of("s", 1.0)));

        // The worst case of new is 0.7 less half its error, which is held against the estimate 0.5 for old.
        assertThat(proposal.apply("0.38").candidate().policy().probability()).containsExactly(1, 0);
        assertThat(proposal.apply("0.42").candidate().policy().probability()).containsExactly(0, 1);
        assertThat(proposal.apply("0.38").verdict())
                .as("the check does not share that trust")
                .isEqualTo(Verdict.REJECT);
    }

    @Test
    void figureTwoRight() {
        assertFigure(GAMBLE + "s0,a1,done,1,0,0\ns0,a2,done,1,10,0\n", Map.of("s0", 0.5, "s1", 0.5), 5, 5);
    }

    @ParameterizedTest
    @EnumSource(Support.class)
    void eachMethodAcceptsWheneverTheSimplerOneDoes(Support support) {
        Random random = new Random(12);
        int[] accepted = new int[3];
        int shadowed = 0;
        for (int trial = 0; trial < 100; trial++) {
            Model model = RandomModels.model(random, 3, trial % 2 == 0, trial % 3 == 0);
            Policy baseline = RandomModels.policy(random, model.space(), true);
            Declarations declared = new Declarations(0.7, null, null, Map.of("0", 1.0));
            double known = new World(model, baseline, baseline, declared, 0).value(baseline);
            List<Certificate> chain = Stream.of(Method.REWARD_ADJUSTED, Method.ROBUST, Method.AUGMENTED_ROBUST)
                    .map(method -> Ask.by(method)
                            .baselineReturn(known)
                            .set(SetKind.LIKELIHOOD, support, null)
                            .on(model, baseline, declared))
                    .toList();
            Arrays.setAll(accepted, i -> accepted[i] + (chain.get(i).verdict() == Verdict.ACCEPT ? 1 : 0));

            assertThat(chain.get(1).bounds().candidate())
                    .isGreaterThanOrEqualTo(chain.get(0).bounds().candidate() - 1e-6);
            assertThat(chain.get(1).verdict()).isLessThanOrEqualTo(chain.get(0).verdict());
            assertThat(chain.get(2).verdict()).isEqualTo(chain.get(1).verdict());
            Estimate estimate = Estimate.of(
                    Problem.of(model, baseline, null, declared),
                    new Uncertainty(SetKind.LIKELIHOOD, support, null, RewardKind.ESTIMATED),
                    0.05);
            ProductSolver product = new ProductSolver(estimate, baseline, new Solver(1e-6, Progress.NONE));
            assertThat(chain.get(2).candidate().shadowReturn())
                    .isGreaterThanOrEqualTo(product.shadowReturn(
                                    product.ignoringShadow(
                                            chain.get(1).candidate().policy()),
                                    1e-6)
                            - 1e-6);
            shadowed += chain.get(2).candidate().shadow() == null ? 0 : 1;
        }
        assertThat(accepted[0]).isPositive().isLessThan(accepted[1]);
        assertThat(shadowed).isGreaterThan(10);
    }

    @Test
    void theClosedFormIsGivenOnlyWhereItsPremisesHold() {
        String header = "state,action,next_state,probability,reward,error\n";
        Declarations declared = new Declarations(0.5, null, null, null);
        Certificate given = Ask.by(Method.ROBUST)
                .on(Tables.model(header + "s,a,s,1,1,0.1\ns,b,s,1,2,0.2\n"), Tables.policy("s,a"), declared);

        // BR is 0, Rmax is 2 and E is 0.2 / (1 - 0.5).
        assertThat(given.loss().closedForm()).isCloseTo(2 * 0.5 * 2 * 0.4 / 0.5, within(1e-5));
        assertThat(Ask.by(Method.ROBUST)
                        .on(Tables.model(GAMBLE), Tables.policy("s1,a1"), declared)
                        .loss()
                        .closedForm())
                .isNull();
        assertThat(Ask.by(Method.ROBUST)
                        .on(
                                Tables.model(header + "s,a,end,1,1,0\n"),
                                Tables.policy("s,a"),
                                new Declarations(1, null, new Range(0, 1), null))
                        .loss()
                        .closedForm())
                .isNull();
        assertThat(Ask.by(Method.ROBUST)
                        .on(new Journal().episode().step("s", "a", 1, "s", 1).log(), Tables.policy("s,a"), declared)
                        .loss()
                        .closedForm())
                .isNull();
    }

    private static void assertFigure(String csv, Map<String, Double> start, double baselineReturn, double regret) {
        Function<Method, Certificate> certify = method -> Ask.by(method)
                .baselineReturn(baselineReturn)
                .set(SetKind.LIKELIHOOD, Support.LISTED, null)
                .on(Tables.model(csv), Tables.policy("s0,a1\ns1,a1"), new Declarations(0.9, null, null, start));
        assertThat(certify.apply(Method.ROBUST).verdict()).isEqualTo(Verdict.REJECT);
        assertThat(certify.apply(Method.ROBUST_REGRET).verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(certify.apply(Method.ROBUST_REGRET).bounds().improvement()).isBetween(regret - 1e-6, regret);
    }
}
