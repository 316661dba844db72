package dev.surety.certification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.Prompts;
import dev.surety.engine.Assumption;
import dev.surety.engine.Certificate;
import dev.surety.engine.Verdict;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.support.Chance;
import dev.surety.support.Tables;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Questions about the effect of each decision on its own row, from a file to a certificate. */
class EachDecisionTest {
    private static final String LOG = Prompts.SOUND.log(100, 100, 1);

    @Test
    void everyRowCountsThoughTheyComeFromFewPeople() {
        for (String log : List.of(LOG, Prompts.SOUND.log(9, 1200, 2))) {
            Cases.Result result = Prompts.certify(log, Prompts.AT_HOME);
            assertThat(result.accepted()).isTrue();
            assertThat(result.bound()).isLessThan(Prompts.GAIN);
            assertThat(result.certificate().estimates().gain()).isCloseTo(Prompts.GAIN, within(0.015));
            assertThat(result.certificate().assumptions())
                    .extracting(Assumption::code)
                    .contains("NO_CARRY_OVER")
                    .doesNotContain("ONE_STEP_EPISODES", "MARKOV");
        }
    }

    @Test
    void rulesAreLearnedOnSomePeopleAndCheckedOnTheOthers() {
        Cases.Result learned = Prompts.certify(Prompts.SOUND.log(200, 100, 3), null);
        assertThat(learned.accepted()).as(learned.certificate()::reason).isTrue();
        assertThat(Tables.text(learned.candidate()))
                .contains("free > 0", "home > 0")
                .doesNotContain("times");
    }

    @ParameterizedTest
    @CsvSource({"BORROWED,CARRY_OVER", "WEARING,CARRY_OVER", "ANNOYING,CARRY_OVER", "BY_PERSON,RANDOMISED_BY_UNIT"})
    void anEffectOnOtherRowsIsFound(Prompts kind, FindingCode code) {
        Certificate certificate = Prompts.certify(kind.log(300, 40, 4), Prompts.AT_HOME, "margin", -0.1)
                .certificate();
        assertThat(certificate.bounds().improvement()).isGreaterThan(-0.1);
        assertThat(certificate.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(certificate.findings()).extracting(PremiseFinding::code).contains(code);
    }

    @Test
    void moodsThatLastGiveNeitherAWrongAcceptNorAFinding() {
        int logs = 40;
        List<Cases.Result> results = IntStream.range(0, logs)
                .mapToObj(seed -> Prompts.certify(Prompts.USELESS.log(5, 200, seed), Prompts.AT_HOME))
                .toList();
        assertThat(results.stream().filter(Cases.Result::accepted).count())
                .isLessThanOrEqualTo(Chance.mostMisses(logs, 0.05));
        assertThat(results.stream()
                        .filter(each -> !each.certificate().findings().isEmpty())
                        .count())
                .isLessThanOrEqualTo(Chance.mostMisses(logs, 0.005));
    }

    @Test
    void aSegmentPicksDecisionsAndOneThatIsLeftAloneHolds() {
        Cases.Result result = Prompts.certify(
                LOG,
                Prompts.AT_HOME,
                "guardrails",
                List.of(
                        Map.of("where", "home = 0", "margin", -1e-6),
                        Map.of("where", "home = 1", "relativeMargin", 0.03)));
        assertThat(result.accepted()).isTrue();
        assertThat(result.guardrails().get(0).lowerBound()).isZero();
        assertThat(result.guardrails().get(1).estimate()).isCloseTo(2 * Prompts.GAIN, within(0.03));
        assertThat(result.guardrails().get(1).margin()).isBetween(0.03 * 0.42, 0.03 * 0.55);
    }

    @Test
    void aPolicyThatReadsEarlierActionsIsRefused() {
        assertThatThrownBy(() -> Prompts.certify(LOG, "when,action\nlag(action) = 'wait',prompt\n,wait"))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("other histories");
        assertThat(Prompts.certify(
                                LOG, "when,action\nfree = 1 and home = 1 and step > 0 and lag(home) >= 0,prompt\n,wait")
                        .accepted())
                .isTrue();
    }

    @Test
    void aDiscountOfZeroSaysThatItReadsOnlyFirstRowsAndForecastsNothingFromFew() {
        Certificate certificate = Cases.explain(
                        LogFiles.upload(Prompts.SOUND.log(9, 100, 5), Prompts.QUERY),
                        Prompts.BASELINE,
                        Prompts.AT_HOME,
                        "candidateSawData",
                        false)
                .certificate();
        assertThat(certificate.warnings())
                .anyMatch(warning -> warning.contains("first decision: 9 of the log's 900 rows")
                        && warning.contains("eachDecision"));
        assertThat(certificate.advice().summary())
                .contains("first rows of 9 episodes")
                .doesNotContain("in sight");
        assertThat(certificate.advice().transitionsNeeded()).isNull();
    }

    /** Everyone walks until their last moment. Those who were prompted leave, and their last outcome is never logged. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRewardThatLeadLeavesUnknownIsValuedAtItsWorst(boolean eachDecision) {
        SplittableRandom random = new SplittableRandom(6);
        StringBuilder log = new StringBuilder("person,moment,x,action,propensity,before,left\n");
        for (int person = 0; person < 2000; person++) {
            boolean sent = random.nextBoolean();
            boolean leaves = sent && random.nextBoolean();
            log.append("%d,0,0,%s,0.5,0,%d\n".formatted(person, sent ? "prompt" : "wait", leaves ? 1 : 0));
            log.append(leaves ? "" : "%d,1,0,,,%s,1\n".formatted(person, sent ? 1 : 0.6));
        }
        // The known rewards are 1 after a prompt and 0.6 without. With the unknown half at -1, a prompt is worth 0.
        Certificate certificate = Cases.explain(
                        LogFiles.upload(
                                log.toString(),
                                "episode=person&step=moment&terminal=left&features=x&compute=r:lead(before)&reward=r"),
                        Prompts.BASELINE,
                        "action\nprompt",
                        "rewardRange",
                        Map.of("min", -1, "max", 1),
                        "margin",
                        -1,
                        "eachDecision",
                        eachDecision,
                        "horizon",
                        eachDecision ? null : 2,
                        "discount",
                        eachDecision ? 0 : 1)
                .certificate();
        assertThat(certificate.check()).isEqualTo(eachDecision ? Check.PAIRED : Check.STEPWISE);
        assertThat(certificate.bounds().improvement()).isBetween(-0.9, -0.6);
    }

    /** Deployed, these rules take a and c in turn, and never reach the b that makes them look good on the logged histories. */
    @Test
    void aMemoryThatComesFromAColumnIsRefusedOrFound() {
        SplittableRandom random = new SplittableRandom(7);
        StringBuilder log = new StringBuilder("episode,step,action,reward,last,terminal\n");
        for (int row = 0, last = 0; row < 5000; row++) {
            int action = random.nextInt(3);
            log.append("%d,%d,%c,%d,%c,%d\n"
                    .formatted(
                            row / 5,
                            row % 5,
                            'a' + action,
                            random.nextDouble() < new double[] {0.4, 0.9, 0.3}[action] ? 1 : 0,
                            row % 5 == 0 ? 'z' : 'a' + last,
                            row % 5 / 4));
            last = action;
        }
        BiFunction<String, String, Certificate> ask = (query, column) -> Cases.explain(
                        LogFiles.upload(log.toString(), query),
                        "action\na",
                        "when,action\n%1$s = 'b',b\n%1$s = 'a',c\n,a".formatted(column),
                        "eachDecision",
                        true,
                        "evenSplit",
                        true,
                        "candidateSawData",
                        false)
                .certificate();

        assertThatThrownBy(() -> ask.apply("compute=p:lag(action);q:p&features=q", "q"))
                .hasMessageContaining("other histories");
        assertThatThrownBy(() -> ask.apply("compute=p:coalesce(lag(action), 'z')&state=p", "state"))
                .hasMessageContaining("other histories");
        Certificate fromFile = ask.apply("features=last", "last");
        assertThat(fromFile.bounds().improvement()).isPositive();
        assertThat(fromFile.findings()).extracting(PremiseFinding::code).contains(FindingCode.CARRY_OVER);
    }
}
