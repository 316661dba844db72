package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.support.Ask;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ordinary inputs at the edges, with answers worked out by hand. */
class EdgeCasesTest {

    /** Rules are learned from features, which the engine does not have. */
    private static final Method[] METHODS = ArrayUtils.removeElement(Method.values(), Method.LEARNED_RULES);

    private static final Range UNIT = new Range(0, 1);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            all rewards zero        | s,a,s,1,0;s,b,s,1,0                 | s,a     | 0.9   | REJECT | 0    | 0
            all rewards negative    | s,a,s,1,-2;s,b,s,1,-1               | s,a     | 0.9   | ACCEPT | -10  | 10
            one state, one action   | s,a,s,1,1                           | s,a     | 0.5   | REJECT | 2    | 0
            discount 0              | s,a,t,1,1;s,b,s,1,2;t,a,t,1,100     | s,a;t,a | 0     | ACCEPT | 2    | 1
            discount 0.999          | s,a,s,1,1;s,b,s,1,2                 | s,a     | 0.999 | ACCEPT | 2000 | 1000
            other actions elsewhere | s,a,t,1,0;t,b,t,1,1;t,c,t,1,2       | s,a;t,b | 0.5   | ACCEPT | 2    | 1
            a self-loop that ties   | s,b,s,1,0;s,c,end,1,1;s,a,end,1,0.5 | s,a     | 1     | ACCEPT | 1    | 0.5
            """)
    void exactModels(
            String name, String model, String baseline, double discount, Verdict verdict, double value, double gain) {
        World world = World.of(model.replace(';', '\n'), baseline.replace(';', '\n'), "s", discount, null, 0);
        for (Method method : List.of(Method.AUTO, Method.ROBUST, Method.NOMINAL, Method.ROBUST_REGRET)) {
            Certificate certificate = Ask.by(method)
                    .withAdvice()
                    .set(SetKind.LIKELIHOOD, Support.ANY_STATE, 0.0)
                    .on(
                            world.model(),
                            world.baseline(),
                            new Declarations(discount, null, discount == 1 ? UNIT : null, Map.of("s", 1.0)));

            assertThat(certificate.verdict()).as(name + " " + method).isEqualTo(verdict);
            assertThat(certificate.bounds().candidate()).isBetween(value - 1e-6, value + 1e-12);
            assertThat(certificate.bounds().improvement()).isBetween(gain - 2e-6, gain + 1e-12);
            assertThat(world.value(certificate.candidate().policy())).isCloseTo(value, within(1e-6));
            assertThat(certificate.loss().bound()).isBetween(0.0, 2e-6);
        }
    }

    @Test
    void everyMethodAndCheckCopesWithTinyAndDegenerateLogs() {
        Random random = new Random(13);
        for (int trial = 0; trial < 120; trial++) {
            double discount = new double[] {0, 0.9, 0.999, 1}[trial % 4];
            double reward = trial % 3 - 1;
            Journal journal = new Journal();
            for (int episode = trial % 11; episode >= 0; episode--) {
                journal.episode()
                        .step(
                                "s",
                                random.nextBoolean() ? "a" : "b",
                                reward,
                                List.of("s", "t", "x", Journal.END, Journal.UNKNOWN)
                                        .get(random.nextInt(5)),
                                0.5);
            }
            Declarations declared = new Declarations(
                    discount,
                    trial % 5 == 0 ? null : new Range(-1, 1),
                    discount == 1 ? new Range(-1, 1) : null,
                    trial % 7 < 3 ? null : Map.of("s", 1.0));
            Method method = METHODS[random.nextInt(METHODS.length)];
            Check check = method == Method.AUGMENTED_ROBUST
                    ? Check.AUTO
                    : Check.values()[random.nextInt(Check.values().length)];
            if (discount < 1
                    || (method != Method.AUGMENTED_ROBUST
                            && method != Method.REWARD_ADJUSTED
                            && check != Check.STEPWISE)) {
                Certificate certificate =
                        Ask.by(method).check(check).withAdvice().on(journal.log(), Tables.policy("s,a\nt,c"), declared);
                assertThat(certificate.verdict()).as("%s %s", method, check).isEqualTo(Verdict.REJECT);
                assertThat(List.of(
                                certificate.bounds().improvement(),
                                certificate.estimates().gain(),
                                certificate.loss().bound(),
                                certificate.advice().estimatedGain()))
                        .allMatch(Double::isFinite);
            }
        }
    }

    @Test
    void aStateSeenOnlyAsASuccessorIsNotTerminal() {
        Journal journal = new Journal();
        IntStream.range(0, 2000)
                .forEach(i -> journal.episode()
                        .step("s", "a", -0.5, Journal.END, 0.5)
                        .episode()
                        .step("s", "b", 0, "beyond", 0.5));

        Certificate certificate = Ask.about(Tables.policy("s,b"), true)
                .on(journal.log(), Tables.policy("s,a"), new Declarations(0.9, new Range(-1, 0), null, null));

        assertThat(certificate.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(certificate.bounds().candidate()).isLessThanOrEqualTo(-9);
    }

    @Test
    void anActionNeverTriedGetsTheWorstOfEverything() {
        Log log = new Journal().episode().step("s", "a", 1, Journal.END, 1).log();

        Certificate certificate = Ask.about(Tables.policy("s,new"), true)
                .on(log, Tables.policy("s,a"), new Declarations(0.5, new Range(-1, 1), null, Map.of("s", 1.0)));

        assertThat(certificate.bounds().candidate()).isCloseTo(-2, within(1e-9));
    }

    @Test
    void rejectsWhenTheBoundEqualsTheMargin() {
        World world = World.of("s,a,s,1,1\ns,b,s,1,2", "s,a", "s", 0.5, null, 0);
        DoubleFunction<Certificate> with = margin -> Ask.by(Method.ROBUST)
                .margin(margin)
                .set(SetKind.LIKELIHOOD, Support.LISTED, 0.0)
                .on(world.model(), world.baseline(), world.declared());
        double bound = with.apply(0).bounds().improvement();

        assertThat(with.apply(bound).verdict()).isEqualTo(Verdict.REJECT);
        assertThat(with.apply(Math.nextDown(bound)).verdict()).isEqualTo(Verdict.ACCEPT);
    }

    @Test
    void eachUncheckablePremiseMakesTheGuaranteeConditionalAndSaysWhatToDo() {
        Log log = new Journal().episode().step("s", "a", 1, Journal.END, 1).log();
        Policy baseline = Tables.policy("s,a");
        Declarations declared = new Declarations(0.5, UNIT, null, null);
        Map<String, Certificate> conditional = Map.of(
                "declare rewardRange", Ask.auto().on(log, baseline, new Declarations(0.5, null, null, null)),
                "leave out baselineReturn", Ask.auto().baselineReturn(1.0).on(log, baseline, declared),
                "leave out uncertainty.error",
                        Ask.auto()
                                .set(SetKind.LIKELIHOOD, Support.ANY_STATE, 0.1)
                                .on(log, baseline, declared),
                "ANY_STATE",
                        Ask.auto().set(SetKind.LIKELIHOOD, Support.LISTED, null).on(log, baseline, declared),
                "LIKELIHOOD",
                        Ask.auto()
                                .set(SetKind.WEISSMAN, Support.ANY_STATE, null)
                                .on(log, baseline, declared),
                "ESTIMATED", Ask.auto().rewards(RewardKind.FIXED_PER_PAIR).on(log, baseline, declared));

        assertThat(Ask.auto().on(log, baseline, declared).guarantee()).isEqualTo(Guarantee.FINITE_SAMPLE);
        conditional.forEach((remedy, certificate) -> {
            assertThat(certificate.guarantee()).isEqualTo(Guarantee.CONDITIONAL);
            assertThat(certificate.reason()).contains(remedy);
        });
    }
}
