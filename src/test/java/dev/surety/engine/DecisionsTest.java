package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.Decisions;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.order.CountedRows;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.kernel.TestDesign;
import dev.surety.support.Ask;
import dev.surety.support.Export;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs of single decisions: which check they get, what may be said of the logger, and margins that are shares. */
class DecisionsTest {

    private static final Decisions ARMS =
            new Decisions("arms", 6000, new double[][] {{0.3, 0.36}}, 1, new double[] {1}, 1);
    private static final Policy EVEN = Tables.policy("s00,a0,0.5\ns00,a1,0.5");

    @Test
    void propensitiesBringPairedWhichIsCloseToAZTestAndTheirLackBringsFlow() {
        Decisions world = Decisions.all().get(2);

        Certificate paired = ask(world).on(world.draw(1, true), world.baseline(), world.declared());
        Certificate flow = ask(world).on(world.draw(1, false), world.baseline(), world.declared());

        assertThat(paired.check()).isEqualTo(Check.PAIRED);
        assertThat(paired.guarantee()).isEqualTo(Guarantee.FINITE_SAMPLE);
        assertThat(paired.assumptions())
                .extracting(Assumption::code)
                .contains("LOGGER_TABLE")
                .doesNotContain("MARKOV");
        assertThat(width(paired) / world.standardError()).isBetween(1.0, 2.5);
        assertThat(flow.check()).isEqualTo(Check.FLOW);
        assertThat(width(flow) / world.standardError()).isBetween(2.0, 5.0);
    }

    @Test
    void aLoggingPolicyGivesThePropensities() {
        Certificate result = on(ask(ARMS).logger(EVEN, null), ARMS.draw(1, false));

        assertThat(result.check()).isEqualTo(Check.PAIRED);
        assertThat(result.verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(result.assumptions())
                .extracting(Assumption::text)
                .contains("The logging policy made the logged decisions.");
    }

    @Test
    void propensitiesThatTheLogContradictsLeaveAMarkovCheck() {
        Certificate result =
                on(ask(ARMS), ARMS.draw(1, false).loggedBy(new Policy(EVEN.space(), new double[] {0.3, 0.3})));

        assertThat(result.check().assumesMarkov()).isTrue();
        assertThat(result.verdict()).isEqualTo(Verdict.ACCEPT);
    }

    @Test
    void whatIsSaidOfTheLoggerIsRefusedIfTheLogContradictsIt() {
        Log log = ARMS.draw(1, true);

        assertThatThrownBy(() -> on(ask(ARMS).logger(Tables.policy("s00,a0"), null), ARMS.draw(1, false)))
                .hasMessageContaining("which the logging policy never does");
        assertThatThrownBy(() -> on(ask(ARMS).logger(Tables.policy("s00,a0,0.4\ns00,a1,0.6"), null), log))
                .hasMessageContaining("the propensity 0.5");
        assertThatThrownBy(() -> on(ask(ARMS).logging(false, true).logger(EVEN, null), log))
                .hasMessageContaining("cannot describe a logger that learned");
        assertThatThrownBy(() -> on(ask(ARMS).logger(null, 0.6), log)).hasMessageContaining("which is less");
        assertThatThrownBy(() -> on(ask(ARMS).logger(null, 0.1), ARMS.draw(1, false)))
                .hasMessageContaining("needs a log with a propensity column");
    }

    @Test
    void aLeastPropensityNarrowsTheBoundWherePropensitiesVaryAndTheAdviceAsksForIt() {
        Log log = varying(0);

        Certificate blind =
                arms(Ask.about(Tables.policy("s,B"), false).margin(0.04).withAdvice(), log);
        Certificate told = arms(Ask.about(Tables.policy("s,B"), false).logger(null, 0.3), log);

        assertThat(blind.advice().summary()).contains("minPropensity");
        assertThat(told.assumptions()).extracting(Assumption::code).contains("MIN_PROPENSITY");
        assertThat(told.findings()).isEmpty();
        assertThat(width(told)).isLessThan(0.6 * width(blind));
    }

    @Test
    void anActionThatWasNotAlwaysOnOfferIsAFindingOnlyWhereItsSupportWasDeclared() {
        Log log = varying(0.2);

        assertThat(arms(
                                Ask.about(Tables.policy("s,B"), false)
                                        .check(Check.PAIRED)
                                        .logger(null, 0.3),
                                log)
                        .findings())
                .extracting(PremiseFinding::code)
                .containsExactly(FindingCode.WRONG_PROPENSITIES);
        assertThat(arms(
                                Ask.about(Tables.policy("s,B"), false)
                                        .check(Check.PAIRED)
                                        .withAdvice(),
                                log)
                        .findings())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ",0.5"})
    void countsAreCertifiedAsTheirRowsAre(String propensity) {
        String header = "state,action,reward" + (propensity.isEmpty() ? "" : ",propensity");
        StringBuilder counts = new StringBuilder(header + ",count\n");
        StringBuilder rows = new StringBuilder(header + "\n");
        Map.of("s,A,0", 3600, "s,A,1", 400, "s,B,0", 3440, "s,B,1", 560).forEach((row, count) -> {
            counts.append(row + propensity + "," + count + "\n");
            rows.append((row + propensity + "\n").repeat(count));
        });
        Function<StringBuilder, Certificate> certify =
                csv -> Export.ofArms(csv).uploaded().apply(Export.ofArms(csv).aboutCandidate());

        Certificate counted = certify.apply(counts);

        assertThat(counted.verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(counted.check()).isEqualTo(propensity.isEmpty() ? Check.FLOW : Check.PAIRED);
        assertThat(counted.bounds()).isEqualTo(certify.apply(rows).bounds());
    }

    @Test
    void tooManyCountedDecisionsAreSampledAtOneRate() {
        Log counts = LogFiles.upload("state,action,reward,count\ns,A,0,6000000\ns,A,1,2000000\n", "")
                .log();

        Log rows = CountedRows.writtenOut(counts);

        assertThat(rows.rows()).isCloseTo(4_000_000, within(7000));
        assertThat(Arrays.stream(rows.reward()).average().orElseThrow()).isCloseTo(0.25, within(0.001));
    }

    @ParameterizedTest
    @EnumSource(Check.class)
    void aRelativeMarginIsAShareOfABoundOnTheBaselineFromItsCautiousSide(Check check) {
        Log log = ARMS.withRows(20_000).draw(1, true);

        MetricBound loss =
                on(ask(ARMS).check(check).relativeMargin(-0.1), log).metrics().get(0);
        Certificate tooMuch = on(ask(ARMS).check(check).relativeMargin(0.3), log);

        assertThat(loss.margin()).isBetween(-0.03, -0.025);
        assertThat(loss.holds()).isTrue();
        assertThat(tooMuch.metrics().get(0).margin()).isBetween(0.09, 0.105);
        assertThat(tooMuch.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(tooMuch.bounds().improvement()).as("of the gain itself").isBetween(-0.01, ARMS.gain());
    }

    @Test
    void aRelativeMarginSpendsATenthOfTheRiskAndNeedsAPositiveReturn() {
        Decisions costs = new Decisions("costs", 6000, new double[][] {{0.36, 0.3}}, 1, new double[] {-1}, 0);
        Problem problem = Problem.of(ARMS.draw(1, true), ARMS.baseline(), ARMS.candidate(), ARMS.declared());
        Settings settings = ask(ARMS).check(Check.PAIRED).relativeMargin(-0.02).settings();

        Certificate result = ask(costs)
                .relativeMargin(-0.02)
                .withAdvice()
                .on(costs.draw(1, true), costs.baseline(), new Declarations(0, new Range(-1, 0), null, null));

        assertThat(result.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(result.reason()).contains("does not show to be positive");
        assertThat(TestDesign.of(Hypotheses.of(problem, settings)).risk().gainRisk())
                .isCloseTo(0.045, within(1e-15));
    }

    /** Clicks are rare, B is better, and its propensity depends on something that the state lacks. Some users may never get it. */
    private static Log varying(double excluded) {
        SplittableRandom random = new SplittableRandom(4);
        Journal journal = new Journal();
        for (int i = 0; i < 20_000; i++) {
            double chance = random.nextDouble() < excluded ? 0 : random.nextBoolean() ? 0.3 : 0.7;
            boolean second = random.nextDouble() < chance;
            boolean third = chance == 0 && random.nextDouble() < 0.3;
            journal.episode()
                    .step(
                            "s",
                            second ? "B" : third ? "C" : "A",
                            random.nextDouble() < (second ? 0.08 : 0.04) ? 1 : 0,
                            Journal.END,
                            second ? chance : third ? 0.3 : chance == 0 ? 0.7 : 1 - chance);
        }
        return journal.log();
    }

    private static Certificate arms(Ask ask, Log log) {
        return ask.on(log, Tables.policy("s,A"), Export.ONE_STEP);
    }

    private static Ask ask(Decisions world) {
        return Ask.about(world.candidate(), false);
    }

    private static Certificate on(Ask ask, Log log) {
        return ask.on(log, ARMS.baseline(), ARMS.declared());
    }

    private static double width(Certificate result) {
        return result.estimates().gain() - result.bounds().improvement();
    }
}
