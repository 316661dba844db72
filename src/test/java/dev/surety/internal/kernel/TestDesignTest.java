package dev.surety.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.engine.Framing;
import dev.surety.engine.Provenance;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.internal.question.Hypothesis;
import dev.surety.support.Ask;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds that a hypothesis's statements reach its test, and rule out the checks that they make unsound. */
class TestDesignTest {

    @ParameterizedTest
    @EnumSource(names = {"REPLAY", "IMPORTANCE_SAMPLING", "NORMAL_APPROXIMATION", "PAIRED", "FLOW"})
    void aCandidateThatSawTheDataGetsNoHeldOutCheck(Check check) {
        assertThat(Setup.of(check).sawData().refusal())
                .hasMessageContaining("may have seen this data")
                .hasMessageEndingWith("WORST_CASE always can.");
    }

    @Test
    void aBaselineFromTheLogsFrequenciesIsNotReweighted() {
        TestDesign design = Setup.usual().from(new Provenance("0", true, null)).design();

        assertThat(design.risk().heldOut()).containsExactly(TestKind.REPLAY, TestKind.FLOW);
        assertThat(design.obstacle(Check.PAIRED)).isPresent();
        assertThat(design.obstacle(Check.FLOW)).isEmpty();
    }

    @Test
    void aShadowPolicyGetsOnlyWorstCase() {
        Setup setup = Setup.usual()
                .comparing(Logs.OLD, null)
                .asking(ask -> Ask.by(Method.AUGMENTED_ROBUST).check(Check.AUTO));

        assertThat(setup.risk().heldOut()).isEmpty();
        assertThat(setup.design().obstacle(Check.WORST_CASE)).isEmpty();
        assertThat(setup.asking(ask -> ask.check(Check.REPLAY)).refusal()).hasMessageContaining("shadow state");
    }

    @Test
    void aHypothesisThatNoCheckCanDecideIsRefusedWithItsCause() {
        Log counts = Logs.counted(Logs.episodes(4), 10);
        Log unweighted = Journal.withoutPropensities(Logs.arms(200).log());

        Refusal groups =
                Setup.usual().on(unweighted).withStates(Framing.States.GROUPS).refusal();
        Refusal fromLog = Setup.usual()
                .onEpisodes()
                .on(counts)
                .from(new Provenance("0", true, null))
                .withStates(Framing.States.FROM_LOG)
                .refusal();

        assertThat(groups).hasMessageContainingAll("reweighting", "needs a propensity column");
        assertThat(groups.field()).isEqualTo("datasetId");
        assertThat(fromLog).hasMessageContainingAll("Rules can only be checked", "no order");
        assertThat(fromLog.field()).isEqualTo("baselinePolicyId");
        assertThat(Setup.usual()
                        .sawData()
                        .withStates(Framing.States.GROUPS)
                        .refusal()
                        .field())
                .isEqualTo("candidateSawData");
        assertThat(Setup.of(Check.WORST_CASE)
                        .withStates(Framing.States.FROM_LOG)
                        .refusal())
                .hasMessageContaining("WORST_CASE cannot be used");
        assertThat(Setup.of(Check.FLOW).withStates(Framing.States.GROUPS).refusal())
                .hasMessageNotContaining("WORST_CASE");
    }

    @Test
    void countsAreWrittenOutUnlessOnlyWorstCaseReadsThem() {
        Log counts = Logs.counted(Logs.arms(2), 50);

        assertThat(Setup.usual().on(counts).design().order().log().rows()).isEqualTo(100);
        assertThat(Setup.of(Check.WORST_CASE).on(counts).design().order().log().rows())
                .isEqualTo(2);
    }

    @Test
    void theLoggersTableGivesThePropensities() {
        TestDesign design = Setup.usual()
                .on(Journal.withoutPropensities(Logs.arms(4).log()))
                .asking(ask -> ask.logger(Tables.policy("elsewhere,old,1\ns,old,0.75\ns,new,0.25"), null))
                .design();

        assertThat(design.order().log().propensity()).containsExactly(0.75, 0.25, 0.75, 0.25);
        assertThat(design.order().logger().basis()).isEqualTo(LoggerKnowledge.Basis.GIVEN);
    }

    @Test
    void scoresGetPairedOnlyForSingleDecisionsThatAllowIt() {
        assertThat(Setup.usual().scored(1).design().unplannedCheck()).isEqualTo(Check.PAIRED);
        assertThat(Setup.of(Check.IMPORTANCE_SAMPLING).scored(1).design().unplannedCheck())
                .isEqualTo(Check.IMPORTANCE_SAMPLING);
        assertThat(Setup.usual().onEpisodes().scored(1).design().unplannedCheck())
                .isEqualTo(Check.IMPORTANCE_SAMPLING);
    }

    @Test
    void evidenceWithoutAPlanKnowsOnlyTheChecksAndTheOrderOfItsRelease() {
        EvidenceVersion first = EvidenceVersion.of(null);

        TestDesign design = TestDesign.of(Setup.usual().hypothesis(), first);

        assertThat(design.order().ordering()).isEqualTo(Ordering.RELEASED);
        assertThat(design.risk().heldOut()).containsExactly(TestKind.REPLAY, TestKind.IMPORTANCE_SAMPLING);
        assertThatThrownBy(() -> first.check(Check.PAIRED)).isInstanceOf(Refusal.class);
        assertThat(List.of(first.format(), first.predicateType()))
                .containsExactly("surety-evidence/1\n", "urn:surety:certificate:1");
        assertThat(EvidenceVersion.of(TestPlan.EMPTY)).isEqualTo(EvidenceVersion.PLANNED);
    }

    /** That release had only tables, so no such evidence was ever signed. */
    @Test
    void evidenceWithoutAPlanCannotBeAboutStatesThatComeFromTheLog() {
        Hypothesis open = Setup.usual().withStates(Framing.States.FROM_LOG).hypothesis();

        assertThatThrownBy(() -> TestDesign.of(open, EvidenceVersion.UNPLANNED)).isInstanceOf(Refusal.class);
    }
}
