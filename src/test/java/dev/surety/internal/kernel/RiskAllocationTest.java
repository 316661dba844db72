package dev.surety.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.Framing;
import dev.surety.engine.check.Check;
import dev.surety.engine.proof.TestKind;
import dev.surety.support.Journal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the shares of the risk, and the checks that get them, against docs/methods.md. */
class RiskAllocationTest {
    private static final double RISK = 0.05;

    @Test
    void autoKeepsATwentiethForWorstCase() {
        RiskAllocation risk = Setup.usual().onEpisodes().risk();

        assertThat(risk.worstCase()).isTrue();
        assertThat(risk.heldOut())
                .containsExactly(
                        TestKind.REPLAY,
                        TestKind.IMPORTANCE_SAMPLING,
                        TestKind.PAIRED,
                        TestKind.FLOW,
                        TestKind.STEPWISE);
        assertShare(risk.setRisk(), 0.05);
        assertShare(risk.testRisk(), 0.95);
        assertShare(risk.gainRisk(), 0.95);
    }

    @ParameterizedTest
    @EnumSource(names = {"REPLAY", "IMPORTANCE_SAMPLING", "NORMAL_APPROXIMATION", "PAIRED", "FLOW"})
    void aCheckThatIsNamedHasTheWholeRiskAndDecidesAlone(Check check) {
        RiskAllocation risk = Setup.of(check).risk();

        assertThat(risk.heldOut()).containsExactly(check.kind());
        assertThat(risk.worstCase()).isFalse();
        assertShare(risk.gainRisk(), 1);
    }

    @Test
    void worstCaseHasTheWholeRiskOnlyWhereNothingIsHeldOut() {
        for (Setup alone : List.of(Setup.of(Check.WORST_CASE), Setup.usual().sawData(), Setup.ofModel())) {
            RiskAllocation risk = alone.risk();

            assertThat(risk.heldOut()).isEmpty();
            assertThat(risk.worstCase()).isTrue();
            assertShare(risk.setRisk(), 1);
        }
    }

    @Test
    void goalsDivideTheRiskOfTheirSets() {
        assertShare(Setup.of(Check.WORST_CASE).sharedAmong(0, 4).risk().setRisk(), 1.0 / 4);
        assertShare(Setup.usual().sharedAmong(0, 4).risk().setRisk(), 0.05 / 4);
    }

    @Test
    void aRelativeMarginTakesATenthOfTheTest() {
        RiskAllocation risk = Setup.usual()
                .onEpisodes()
                .asking(ask -> ask.relativeMargin(-0.02))
                .risk();

        assertShare(risk.marginRisk(), 0.95 * 0.1);
        assertShare(risk.gainRisk(), 0.95 * 0.9);
    }

    @Test
    void theScanThatChoosesBetweenPairedAndTheMarkovChecksIsPaidFor() {
        RiskAllocation risk = Setup.usual().risk();
        RiskAllocation withoutWeights = Setup.usual()
                .on(Journal.withoutPropensities(Logs.arms(200).log()))
                .risk();

        assertThat(risk.heldOut()).containsExactly(TestKind.REPLAY, TestKind.PAIRED, TestKind.FLOW);
        assertShare(risk.routeRiskOfOne(), 0.95 / 200);
        assertShare(risk.gainRisk(), 0.95 * 199 / 200);
        assertThat(withoutWeights.heldOut()).containsExactly(TestKind.REPLAY, TestKind.FLOW);
        assertShare(withoutWeights.gainRisk(), 0.95);
    }

    /** Each proof takes the order's risk off its own, but the order is chosen once for all rivals. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void allPartsAddUpToTheRiskWhateverTheRivals(int rivals) {
        RiskAllocation risk = Setup.usual()
                .on(Logs.arms(200).timedLog())
                .sharedAmong(rivals, 1)
                .asking(ask -> ask.relativeMargin(0.1))
                .risk();
        double ofOneRival = risk.gainRisk() - risk.orderRisk() + risk.routeRiskOfOne();

        assertShare(risk.orderRisk(), 1.0 / 200);
        assertShare(risk.setRisk() + risk.marginRisk() + risk.orderRisk() + rivals * ofOneRival, 1);
    }

    @Test
    void singleDecisionsOfAChangingLoggerAreOnlyReweighted() {
        Setup changing = Setup.usual().on(Logs.arms(200).timedLog()).asking(ask -> ask.logging(false, true));

        assertThat(changing.risk().heldOut()).containsExactly(TestKind.PAIRED);
        assertShare(changing.risk().gainRisk(), 0.95);
        assertThat(changing.asking(ask -> ask.baselineReturn(0.0)).risk().heldOut())
                .containsExactly(TestKind.IMPORTANCE_SAMPLING);
    }

    @Test
    void aChangingLoggerLeavesTheMarkovChecksToEpisodesAndToLogsWithoutWeights() {
        Setup changing = Setup.usual().asking(ask -> ask.logging(false, true));

        assertThat(changing.on(Journal.withoutPropensities(Logs.arms(200).timedLog()))
                        .risk()
                        .heldOut())
                .containsExactly(TestKind.REPLAY, TestKind.FLOW);
        assertThat(changing.onEpisodes()
                        .on(Logs.episodes(100).timedLog())
                        .risk()
                        .heldOut())
                .containsExactly(TestKind.REPLAY, TestKind.IMPORTANCE_SAMPLING, TestKind.FLOW);
    }

    @Test
    void noUncertaintySetHoldsOnStatesThatComeFromTheLog() {
        RiskAllocation fromLog =
                Setup.usual().withStates(Framing.States.FROM_LOG).risk();
        RiskAllocation groups = Setup.usual().withStates(Framing.States.GROUPS).risk();

        assertThat(List.of(fromLog.worstCase(), groups.worstCase())).containsOnly(false);
        assertThat(fromLog.heldOut()).containsExactly(TestKind.REPLAY, TestKind.PAIRED, TestKind.FLOW);
        assertThat(groups.heldOut()).containsExactly(TestKind.PAIRED);
        assertShare(groups.gainRisk(), 1);
    }

    private static void assertShare(double risk, double share) {
        assertThat(risk).isCloseTo(share * RISK, within(1e-15));
    }
}
