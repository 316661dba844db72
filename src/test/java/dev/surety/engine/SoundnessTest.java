package dev.surety.engine;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.support.Ask;
import dev.surety.support.RandomModels;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No bound may cross the exact truth, for any process in the set. */
class SoundnessTest {

    private static final List<Method> PAPER =
            List.of(Method.NOMINAL, Method.REWARD_ADJUSTED, Method.ROBUST, Method.ROBUST_REGRET, Method.AUTO);

    @ParameterizedTest
    @EnumSource(Support.class)
    void boundsHoldInsideTheSetAndAtItsCorners(Support support) {
        Random random = new Random(8);
        int accepted = 0;
        for (int trial = 0; trial < 150; trial++) {
            Model model = RandomModels.model(random, 2 + random.nextInt(4), random.nextBoolean(), random.nextBoolean());
            Policy baseline = RandomModels.policy(random, model.space(), random.nextBoolean());
            Declarations declared =
                    new Declarations(new double[] {0, 0.5, 0.9}[trial % 3], null, null, Map.of("0", 0.7, "1", 0.3));
            List<Ask> asks = new ArrayList<>(PAPER.stream().map(Ask::by).toList());
            asks.add(Ask.about(RandomModels.policy(random, model.space(), random.nextBoolean()), true));
            List<Certificate> certificates = asks.stream()
                    .map(ask -> ask.set(SetKind.LIKELIHOOD, support, null).on(model, baseline, declared))
                    .toList();
            for (int draw = 0; draw < 8; draw++) {
                World truth = new World(
                        RandomModels.truth(random, model, support, draw > 1), baseline, baseline, declared, 0);
                certificates.forEach(certificate -> assertSound(certificate, truth));
            }
            accepted += (int) certificates.stream()
                    .filter(certificate -> certificate.verdict() == Verdict.ACCEPT)
                    .count();
        }
        assertThat(accepted).isBetween(200, 800);
    }

    @Test
    void boundsHoldAtDiscountOneWithPoliciesThatCanLoopForEver() {
        Random random = new Random(9);
        int accepted = 0;
        for (int trial = 0; trial < 100; trial++) {
            StringBuilder csv = new StringBuilder("state,action,next_state,probability,reward,error\n");
            for (int x = 0; x < 3; x++) {
                csv.append("%d,wait,%d,1,0,0\n".formatted(x, random.nextInt(3)));
                for (String action : List.of("a", "b")) {
                    double[] p = Arrays.stream(RandomModels.simplex(random, 3))
                            .map(share -> 0.1 + 0.7 * share)
                            .toArray();
                    csv.append("%1$d,%2$s,%3$d,%4$s,0,0.05\n%1$d,%2$s,win,%5$s,1,0.05\n%1$d,%2$s,lose,%6$s,-1,0.05\n"
                            .formatted(x, action, random.nextInt(3), p[0], p[1], p[2]));
                }
            }
            Model model = Tables.model(csv.toString());
            Policy baseline = RandomModels.policy(random, model.space(), trial % 2 == 0);
            Declarations declared = new Declarations(1, null, new Range(-1, 1), Map.of("0", 1.0));
            for (Ask ask : List.of(
                    Ask.by(Method.ROBUST),
                    Ask.by(Method.ROBUST_REGRET),
                    Ask.by(Method.NOMINAL),
                    Ask.about(RandomModels.policy(random, model.space(), false), true))) {
                Certificate certificate =
                        ask.set(SetKind.LIKELIHOOD, Support.LISTED, null).on(model, baseline, declared);
                assertSound(
                        certificate,
                        new World(
                                RandomModels.truth(random, model, Support.LISTED, true),
                                baseline,
                                baseline,
                                declared,
                                0));
                accepted += certificate.verdict() == Verdict.ACCEPT ? 1 : 0;
            }
        }
        assertThat(accepted).isGreaterThan(80);
    }

    @Test
    void boundsFromLogsHoldWithEstimatedRewardsAndStatesThatTheLogNeverShows() {
        Random random = new Random(10);
        int accepted = 0;
        for (int trial = 0; trial < 120; trial++) {
            Model model = RandomModels.model(random, 4, false, trial % 2 == 0);
            Policy baseline = RandomModels.policy(random, model.space(), true);
            World truth = new World(
                            model,
                            baseline,
                            baseline,
                            new Declarations(0.6, Range.of(model.reward()), null, Map.of("0", 1.0)),
                            1 + trial % 7)
                    .loggedEvenly();
            Log log = truth.journal(trial % 3 == 0 ? 3 : 4000, random, trial % 5 == 0)
                    .log();
            Declarations declared = trial % 4 == 0
                    ? new Declarations(0.6, truth.declared().rewardRange(), null, null)
                    : truth.declared();
            for (Method method : PAPER) {
                Certificate certificate = Ask.by(method)
                        .check(Check.WORST_CASE)
                        .confidence(0.9999)
                        .set(SetKind.values()[trial / 2 % 2], Support.ANY_STATE, null)
                        .on(log, baseline, declared);
                assertSound(certificate, truth);
                accepted += certificate.verdict() == Verdict.ACCEPT ? 1 : 0;
            }
        }
        assertThat(accepted).isGreaterThan(40);
    }

    @Test
    void overAThousandLogsTheBoundExceedsTheTruthNoMoreOftenThanTheRiskAllows() {
        World truth = World.of(
                        "s,a,s,0.5,0\ns,a,end,0.5,0.2\ns,b,t,0.6,1\ns,b,end,0.4,0\nt,a,s,0.3,0\nt,a,end,0.7,1",
                        "s,a\nt,a",
                        "s",
                        0.5,
                        new Range(0, 1),
                        10)
                .loggedEvenly();
        Random random = new Random(11);
        int exceeded = 0;
        int accepted = 0;
        for (int trial = 0; trial < 1000; trial++) {
            Certificate certificate = Ask.by(Method.ROBUST)
                    .confidence(0.8)
                    .on(truth.journal(500, random).log(), truth);
            exceeded += certificate.bounds().improvement()
                            > truth.improvement(certificate.candidate().policy())
                    ? 1
                    : 0;
            accepted += certificate.verdict() == Verdict.ACCEPT ? 1 : 0;
        }
        assertThat(exceeded).isLessThanOrEqualTo(200);
        assertThat(accepted).isGreaterThan(500);
    }

    private static void assertSound(Certificate certificate, World truth) {
        double candidate = truth.value(certificate.candidate().policy());
        double baseline = truth.value(truth.baseline());
        double loss = truth.optimum() - (certificate.verdict() == Verdict.ACCEPT ? candidate : baseline);
        // The oracle's own error.
        double slack = 1e-11 * (1 + Math.abs(candidate) + Math.abs(baseline));
        assertThat(certificate.bounds().candidate()).isLessThanOrEqualTo(candidate + slack);
        assertThat(certificate.bounds().baseline()).isGreaterThanOrEqualTo(baseline - slack);
        assertThat(certificate.bounds().improvement()).isLessThanOrEqualTo(candidate - baseline + slack);
        assertThat(certificate.loss().bound()).isGreaterThanOrEqualTo(loss - slack);
        assertThat(requireNonNullElse(certificate.loss().closedForm(), loss)).isGreaterThanOrEqualTo(loss - slack);
    }
}
