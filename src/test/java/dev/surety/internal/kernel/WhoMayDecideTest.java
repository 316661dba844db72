package dev.surety.internal.kernel;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.surety.engine.Assumption;
import dev.surety.engine.Framing;
import dev.surety.engine.Guarantee;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.order.Question.Statement;
import dev.surety.engine.proof.AimedBet;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.PairedPlan;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.proof.TrainingRows;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.internal.check.Proof;
import dev.surety.internal.message.NewerReleaseException;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Structure;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rule that no check decides against what the log shows, and what the third evidence version changes with it. */
class WhoMayDecideTest {

    /** The new arm pays and the old one does not. Every other pair of rows has the second propensities. */
    private static Journal logged(double first, double second) {
        Journal journal = new Journal();
        for (int row = 0; row < 400; row++) {
            journal.episode()
                    .step("s", row % 2 == 0 ? "old" : "new", row % 2, Journal.END, row / 2 % 2 == 0 ? first : second);
        }
        return journal;
    }

    private static Bound worstCase(Setup setup) {
        Prover prover = setup.prover();
        return prover.prove(Proofs.overSet(prover, Proofs.candidate(prover)));
    }

    @ParameterizedTest
    @CsvSource({
        "0.5, 0.5, false",
        "0.3333333, 0.33333334, false",
        "0.504, 0.504, false",
        "0.4, 0.40001, true",
        "0.506, 0.506, true"
    })
    void propensitiesThatNoTableOnTheStateHasAreAHiddenContext(double first, double second, boolean hidden) {
        TestDesign design = Setup.usual().on(logged(first, second).log()).design();

        assertThat(design.objectionTo(Check.FLOW).isPresent()).isEqualTo(hidden);
        assertThat(design.objectionTo(Check.PAIRED)).isEmpty();
        assertThat(design.risk().worstCase()).isEqualTo(!hidden);
        assertThat(design.risk().heldOut().stream().anyMatch(TestKind::assumesMarkov))
                .isEqualTo(!hidden);
        assertThat(design.risk().testRisk()).isEqualTo(hidden ? 0.05 : 0.0475);
        assertThat(design.evidenceFor(Proofs.betting(Logs.NEW)))
                .isEqualTo(hidden ? EvidenceVersion.STRICT : EvidenceVersion.PLANNED);
    }

    @Test
    void aLoggerThatLearnedMayChangeBetweenTimesAndNotWithinOne() {
        Function<Log, Boolean> hidden = log -> Setup.usual()
                .on(log)
                .asking(ask -> ask.logging(false, true))
                .design()
                .objectionTo(Check.WORST_CASE)
                .isPresent();

        assertThat(hidden.apply(logged(0.4, 0.5).log(row -> 1000 - row / 2))).isFalse();
        assertThat(hidden.apply(logged(0.4, 0.5).log(row -> row % 200 / 2 + row / 200)))
                .isTrue();
        assertThat(hidden.apply(logged(0.4, 0.6).log(row -> row / 2)))
                .as("more than 1 at one time")
                .isTrue();
        assertThat(hidden.apply(logged(0.4, 0.5).log())).as("without times").isTrue();
        assertThat(Setup.usual()
                        .on(logged(0.4, 0.5).log(row -> row / 2))
                        .design()
                        .objectionTo(Check.WORST_CASE))
                .as("not declared")
                .isPresent();
    }

    @Test
    void theOnlyCheckThatCanRunIsStoppedUnlessItIsNamedOrWaived() {
        Supplier<Setup> varying = () -> Setup.usual().on(logged(0.4, 0.5).log()).sawData();
        Bound automatic = worstCase(varying.get());
        Bound named = worstCase(varying.get().asking(ask -> ask.check(Check.WORST_CASE)));

        assertThat(automatic.holds()).isTrue();
        assertThat(automatic.findings()).extracting(PremiseFinding::code).containsExactly(FindingCode.HIDDEN_CONTEXT);
        assertThat(automatic.premises())
                .extracting(Assumption::code)
                .doesNotContain("LOGGER_READ_MORE", "LOGGER_READS_STATE");
        assertThat(named.findings()).isEmpty();
        assertThat(Guarantee.of(named.premises())).isEqualTo(Guarantee.CONDITIONAL);
        assertThat(worstCase(Setup.of(Check.WORST_CASE)).premises())
                .extracting(Assumption::code)
                .contains("LOGGER_READS_STATE");
        assertThat(Setup.usual()
                        .on(logged(0.4, 0.5).log())
                        .asking(ask -> ask.waive(FindingCode.HIDDEN_CONTEXT))
                        .risk()
                        .worstCase())
                .isTrue();
    }

    @Test
    void theSecondVersionKeepsItsSharesAndItsPlansCarryNoVersion() {
        TestDesign released =
                TestDesign.of(Setup.usual().on(logged(0.4, 0.5).log()).hypothesis(), EvidenceVersion.PLANNED);

        assertThat(released.risk().worstCase()).isTrue();
        assertThat(EvidenceVersion.PLANNED.stamp(TestPlan.EMPTY)).isEqualTo(TestPlan.EMPTY);
        assertThat(EvidenceVersion.of(EvidenceVersion.STRICT.stamp(TestPlan.EMPTY)))
                .isEqualTo(EvidenceVersion.STRICT);
        assertThatExceptionOfType(NewerReleaseException.class)
                .isThrownBy(() -> EvidenceVersion.of(TestPlan.EMPTY.forEvidence(99)));
    }

    @Test
    void onlyTheFirstTwoVersionsTakeUnlistedSuccessorsForOneState() {
        Journal journal = Logs.episodes(20);
        journal.episode().step("s", "new", 0, "elsewhere", 0.5);
        Hypothesis tables = Setup.usual()
                .onEpisodes()
                .on(journal.log())
                .comparing(Tables.policy("s,old\nunseen,old"), Tables.policy("s,new\nunseen,new"))
                .hypothesis();
        Hypothesis ruled = new Hypothesis(
                tables.question(), tables.problem(), tables.provenance(), new Structure(Map.of(), "unseen", false));
        ToIntFunction<EvidenceVersion> last =
                version -> TestDesign.of(ruled, version).order().log().next()[40];

        assertThat(last.applyAsInt(EvidenceVersion.STRICT))
                .isEqualTo(ruled.problem().other());
        assertThat(last.applyAsInt(EvidenceVersion.PLANNED))
                .isEqualTo(ruled.problem().space().states().numberOf("unseen"));
        assertThat(TestDesign.of(ruled).evidenceFor(Proofs.betting(Logs.NEW))).isEqualTo(EvidenceVersion.STRICT);
        assertThat(TestDesign.of(tables).evidenceFor(Proofs.betting(Logs.NEW))).isEqualTo(EvidenceVersion.PLANNED);
    }

    @Test
    void aPlannerIsNotToldOfTheStatesThatOnlyTheTestPartHas() {
        Journal journal = new Journal();
        IntStream.range(0, 200).forEach(i -> Logs.arms(journal, "s" + i, 1, 0, 1));
        Function<String, Policy> always = arm -> Tables.policy(
                IntStream.range(0, 200).mapToObj(i -> "s" + i + "," + arm).collect(joining("\n")));
        for (Framing.States states : List.of(Framing.States.FROM_LOG, Framing.States.GROUPS)) {
            Prover prover = Setup.usual()
                    .on(journal.log())
                    .comparing(always.apply("old"), always.apply("new"))
                    .withStates(states)
                    .prover();

            TrainingRows training = prover.input().training(prover.holdOut());

            assertThat(training.rows().size()).isBetween(1, 40);
            assertThat(training.problem().space().actingStates().count())
                    .as("its own states, and one for all others")
                    .isEqualTo(training.rows().size() + 1);
            assertThat(prover.design().order().states(Statement.STATES_FROM_TRAINING))
                    .isEqualTo(states == Framing.States.FROM_LOG);
        }
    }

    @Test
    void aLogIsCutAtARowOnlyIfNoOutcomeDecidedItsLength() {
        Function<String, Prover> endingIn = end -> {
            Journal journal = new Journal().episode();
            IntStream.range(0, 100)
                    .forEach(row ->
                            journal.step("s", row % 2 == 0 ? "old" : "new", row % 2, row == 99 ? end : "s", 0.5));
            return Setup.of(Check.REPLAY).onEpisodes().on(journal.log()).prover();
        };

        assertThat(endingIn.apply("s").holdOut().partition().byEpisodes()).isFalse();
        assertThat(endingIn.apply(Journal.END).holdOut().partition().byEpisodes())
                .isTrue();
        assertThat(endingIn.apply(Journal.END).design().evidenceFor(Proofs.betting(Logs.NEW)))
                .isEqualTo(EvidenceVersion.STRICT);
    }

    @Test
    void cellsCountOnlyIfTheWholeLogBearsThemOut() {
        Prover prover =
                Setup.usual().on(logged(0.4, 0.5).log(row -> row / 2 % 2)).prover();
        Function<List<String>, Proof> onCells = cells -> Proof.planned(
                Check.PAIRED,
                Proofs.candidate(prover),
                new TestPlan(
                                "paired/1",
                                null,
                                null,
                                new PairedPlan(4, 0, Bets.spread(), new AimedBet(1, 0.01)),
                                null,
                                null)
                        .withCells(cells));

        assertThat(prover.prove(onCells.apply(List.of("\"(time)\" = 0", "\"(time)\" = 1")))
                        .premises())
                .extracting(Assumption::code)
                .contains("LOGGER_TABLE");
        for (List<String> wrong :
                List.of(List.of("\"(time)\" >= 0"), List.of("\"(time)\" = 0"), List.of("propensity = 0.4", "true"))) {
            assertThatExceptionOfType(UnsoundPlanException.class).isThrownBy(() -> prover.prove(onCells.apply(wrong)));
        }
    }

    @Test
    void aSegmentThatIsLeftAloneHasAGainOfExactlyZeroFromTheThirdVersionOn() {
        Hypothesis tables = Setup.of(Check.IMPORTANCE_SAMPLING)
                .on(Logs.arms(200, 1, 0).log())
                .hypothesis();
        Hypothesis alone = new Hypothesis(
                tables.question(), tables.problem(), tables.provenance(), new Structure(Map.of(), null, true));
        ToDoubleBiFunction<Hypothesis, EvidenceVersion> bound =
                (hypothesis, version) -> new Prover(TestDesign.of(hypothesis, version), Progress.NONE)
                        .prove(Proofs.betting(hypothesis.problem().candidate()))
                        .bounds()
                        .improvement();

        assertThat(bound.applyAsDouble(alone, EvidenceVersion.STRICT)).isZero();
        assertThat(bound.applyAsDouble(alone, EvidenceVersion.PLANNED)).isNegative();
        assertThat(bound.applyAsDouble(tables, EvidenceVersion.STRICT)).isNegative();
    }

    @Test
    void aRunningTrialsGoalsShareItsRisk() {
        Log log = Logs.arms(Logs.arms(100), "t", 100, 0, 1).log();
        TrialBatch guarded = Trials.batch(Trials.question("guardrails", Trials.guardingT(-0.1)), log);
        TrialBatch untouched = Trials.batch(
                Trials.question("guardrails", List.of(Map.of("where", "state = 'u'", "margin", -0.1))), log);

        assertThat(guarded.riskOfEachGoal()).isEqualTo(0.025);
        assertThat(guarded.evidence()).isEqualTo(EvidenceVersion.STRICT);
        assertThat(guarded.under(EvidenceVersion.PLANNED, true).riskOfEachGoal())
                .isEqualTo(0.05);
        assertThat(Trials.batch(Trials.question(), log).evidence()).isEqualTo(EvidenceVersion.PLANNED);
        assertThat(List.of(
                        guarded.leavesAlone(1),
                        untouched.leavesAlone(1),
                        untouched.under(EvidenceVersion.PLANNED, true).leavesAlone(1)))
                .containsExactly(false, true, false);
        assertThat(untouched.riskOfEachGoal()).isEqualTo(0.05);
    }
}
