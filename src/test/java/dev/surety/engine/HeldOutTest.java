package dev.surety.engine;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.support.Ask;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import dev.surety.support.TwoStates;
import dev.surety.support.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleToLongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HeldOutTest {

    private static final World WORLD = TwoStates.WORLD;

    @Test
    void autoAcceptsOnFarLessDataThanTheWorstCaseAndAlwaysGivesTheSameAnswer() {
        Log log = WORLD.journal(600, new Random(1)).log();

        Certificate certificate = Ask.auto().on(log, WORLD);

        assertThat(certificate.verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(certificate.guarantee()).isEqualTo(Guarantee.FINITE_SAMPLE);
        assertThat(certificate.bounds().improvement())
                .isLessThan(WORLD.improvement(certificate.candidate().policy()));
        assertThat(certificate.charges().stream().mapToDouble(RiskCharge::risk).sum())
                .isCloseTo(0.05, within(1e-15));
        assertThat(Ask.auto().on(log, WORLD))
                .extracting(Certificate::bounds, Certificate::charges)
                .containsExactly(certificate.bounds(), certificate.charges());
        assertThat(Ask.by(Method.ROBUST).on(log, WORLD).verdict()).isEqualTo(Verdict.REJECT);
    }

    /** The test part's rewards, successors and even its actions are replaced. */
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"AUGMENTED_ROBUST", "LEARNED_RULES"})
    void nothingOfTheTestPartReachesTheCandidate(Method method) {
        List<Map<String, Double>> candidates = new ArrayList<>();
        for (String later : List.of("b", "novel")) {
            Journal journal = WORLD.journal(60, new Random(2));
            IntStream.range(0, 140)
                    .forEach(i -> journal.episode()
                            .step("s", later, 1, "t", 0.5)
                            .step("t", later, later.length() % 2, "s", 0.5)
                            .step("s", "a", 0, Journal.END, 0.5));
            Policy policy = Ask.by(method)
                    .check(Check.REPLAY)
                    .logging(false, true)
                    .on(journal.timedLog(), WORLD)
                    .candidate()
                    .policy();
            candidates.add(IntStream.range(0, policy.space().pairs())
                    .filter(pair -> policy.of(pair) > 0)
                    .boxed()
                    .collect(Collectors.toMap(
                            pair -> policy.space().stateOfPairs()[pair]
                                    + policy.space().actionName(pair),
                            policy::of)));
        }
        assertThat(candidates.get(0)).isEqualTo(candidates.get(1));
    }

    @Test
    void aCandidateThatMayHaveSeenTheDataGetsTheWorstCaseOnly() {
        Log log = WORLD.journal(600, new Random(1)).log();
        Policy candidate = Tables.policy("s,b\nt,b");

        assertThat(Ask.about(candidate, true).on(log, WORLD).check()).isEqualTo(Check.WORST_CASE);
        assertThat(Ask.about(candidate, false).on(log, WORLD).verdict()).isEqualTo(Verdict.ACCEPT);
        assertThatThrownBy(() -> Ask.about(candidate, true).check(Check.REPLAY).on(log, WORLD))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("candidateSawData");
    }

    /** No action ever pays, and the baseline's probabilities follow the log's chance counts. */
    @Test
    void aBaselineFittedToTheLogIsNotBeatenByImportanceSampling() {
        Random random = new Random(7);
        Journal journal = new Journal();
        IntStream.range(0, 3000)
                .forEach(i -> journal.episode().step("s", "a" + random.nextInt(1000), 0, Journal.END, 0.001));
        Log log = journal.log();
        Problem problem = Problem.of(
                log, log.frequencies(), Tables.policy("s,a1"), new Declarations(0, new Range(0, 1), null, null));
        Settings settings = Ask.about(problem.candidate(), false)
                .check(Check.IMPORTANCE_SAMPLING)
                .settings();

        assertThat(new Certifier(problem, settings, new Provenance("0", false, null))
                        .decide(Progress.NONE)
                        .verdict())
                .isEqualTo(Verdict.REJECT);
        assertThatThrownBy(() -> new Certifier(problem, settings, new Provenance("0", true, null)))
                .isInstanceOf(Refusal.class);
    }

    @Test
    void importanceSamplingRefusesADeclaredStartThatIsNotTheLogs() {
        Log log = WORLD.journal(50, new Random(1)).log();

        assertThatThrownBy(() -> Ask.auto()
                        .check(Check.IMPORTANCE_SAMPLING)
                        .on(log, WORLD.baseline(), new Declarations(0.8, new Range(0, 1), null, Map.of("t", 1.0))))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("initialDistribution");
    }

    @Test
    void theNormalApproximationIsLabelledCalibratedAndRefusesThinData() {
        Policy candidate = Tables.policy("s,b\nt,b");
        Random random = new Random(3);
        Supplier<Ask> ask = () ->
                Ask.about(candidate, false).check(Check.NORMAL_APPROXIMATION).confidence(0.8);

        long exceeded = IntStream.range(0, 300)
                .filter(i -> ask.get()
                                .on(WORLD.journal(400, random).log(), WORLD)
                                .bounds()
                                .improvement()
                        > WORLD.improvement(candidate))
                .count();

        assertThat(exceeded).isBetween(35L, 85L);
        Certificate thin = ask.get().on(WORLD.journal(2, random).log(), WORLD);
        assertThat(thin.guarantee()).isEqualTo(Guarantee.ASYMPTOTIC);
        assertThat(thin.reason()).contains("too seldom");
    }

    @Test
    void theForecastedAmountOfDataIsEnoughAndNotFarTooMuch() {
        double[] factors = IntStream.range(0, 5)
                .mapToObj(seed -> Ask.auto()
                        .withAdvice()
                        .on(WORLD.journal(100, new SplittableRandom(seed)).log(), WORLD)
                        .advice())
                .mapToDouble(advice -> requireNonNullElse(advice.dataFactor(), Double.POSITIVE_INFINITY))
                .sorted()
                .toArray();
        DoubleToLongFunction accepted = episodes -> IntStream.range(0, 20)
                .filter(seed -> Ask.auto()
                                .on(
                                        WORLD.journal((int) episodes, new SplittableRandom(seed))
                                                .log(),
                                        WORLD)
                                .verdict()
                        == Verdict.ACCEPT)
                .count();

        assertThat(factors[2]).isLessThan(50);
        assertThat(accepted.applyAsLong(100 * factors[0])).isGreaterThanOrEqualTo(18);
        assertThat(accepted.applyAsLong(100 * factors[0] / 3)).isLessThan(18);
    }

    @Test
    void saysWhenNoGainIsInSight() {
        Advice advice = Ask.auto()
                .withAdvice()
                .on(WORLD.journal(500, new Random(5)).log(), Tables.policy("s,b\nt,b"), WORLD.declared())
                .advice();

        assertThat(advice.summary()).startsWith("No gain is in sight");
        assertThat(advice.dataFactor()).isNull();
    }

    @Test
    void aGuaranteeFollowsWhatEachAssumptionAllowsAndNotItsRemedy() {
        Assumption remediable = new Assumption("A", "a", "do b", Guarantee.FINITE_SAMPLE);
        Assumption stubborn = new Assumption("B", "b", null, Guarantee.CONDITIONAL);

        assertThat(Guarantee.of(List.of(remediable))).isEqualTo(Guarantee.FINITE_SAMPLE);
        assertThat(Guarantee.of(List.of(remediable, stubborn))).isEqualTo(Guarantee.CONDITIONAL);
    }
}
