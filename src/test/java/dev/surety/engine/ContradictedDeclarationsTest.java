package dev.surety.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.support.Ask;
import dev.surety.support.Export;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Logs that contradict what is declared of them in one small place, or that lie at the ends of what a double holds. */
class ContradictedDeclarationsTest {

    private static final Policy BASELINE = Tables.policy("web,A\nvip,A");
    private static final Policy CANDIDATE = Tables.policy("web,A,0.9\nweb,B,0.1\nvip,B,1");

    @Test
    void aLeastPropensityIsRefusedIfAnotherActionLeavesNoRoomForIt() {
        assertThatThrownBy(() -> Ask.about(CANDIDATE, false)
                        .logger(null, 0.5)
                        .on(withoutBForVips("A"), BASELINE, Export.ONE_STEP))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("action \"A\" in state \"vip\" the propensity 1");
    }

    @Test
    void anActionThatOneSmallStateNeverGetsIsAFindingWhateverTheLoggingPolicySays() {
        Certificate result = Ask.about(CANDIDATE, false)
                .check(Check.PAIRED)
                .logger(
                        Tables.policy("web,A,0.5\nweb,B,0.5\nvip,A,0.2\nvip,B,0.2\nvip,C,0.2\nvip,D,0.2\nvip,E,0.2"),
                        null)
                .withAdvice()
                .on(Journal.withoutPropensities(withoutBForVips("ACDE")), BASELINE, Export.ONE_STEP);

        assertThat(result.verdict()).isEqualTo(Verdict.REJECT);
        assertThat(result.findings()).extracting(PremiseFinding::code).contains(FindingCode.WRONG_PROPENSITIES);
        assertThat(result.warnings()).anyMatch(text -> text.contains("action \"B\" in state \"vip\" in 0 of"));
    }

    @Test
    void rewardsWhoseSquaresWouldRoundToZeroAreRefused() {
        Log log =
                new Journal().episode().step("web", "A", 1e-165, Journal.END, 1).log();

        assertThatThrownBy(() -> Ask.auto().on(log, BASELINE, new Declarations(0, new Range(0, 1e-165), null, null)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("Rescale");
    }

    @Test
    void tiesThatLeaveNoRowToTestProveNothing() {
        Journal journal = new Journal();
        for (int i = 0; i < 2000; i++) {
            journal.episode().step("web", i % 2 == 0 ? "A" : "B", i % 2, Journal.END, 0.5);
        }

        Certificate result = Ask.auto()
                .check(Check.PAIRED)
                .logging(false, true)
                .on(journal.log(row -> row < 100 ? 0 : 1), BASELINE, Export.ONE_STEP);

        assertThat(result.bounds().improvement()).isEqualTo(-1);
    }

    private static Log withoutBForVips(String theirs) {
        SplittableRandom random = new SplittableRandom(1);
        Journal journal = new Journal();
        for (int i = 0; i < 10_000; i++) {
            boolean vip = random.nextDouble() < 0.03;
            boolean second = !vip && random.nextBoolean();
            journal.episode()
                    .step(
                            vip ? "vip" : "web",
                            vip ? String.valueOf(theirs.charAt(random.nextInt(theirs.length()))) : second ? "B" : "A",
                            random.nextDouble() < (vip || second ? 0.9 : 0.7) ? 1 : 0,
                            Journal.END,
                            vip ? 1.0 / theirs.length() : 0.5);
        }
        return journal.log();
    }
}
