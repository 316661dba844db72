package dev.surety.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Mailings;
import dev.surety.certification.Cases;
import dev.surety.internal.canonical.Rules;
import org.junit.jupiter.api.Test;

/** Most customers gain a little from a mail, and one segment gains twice as much. The truth comes from the generator. */
class BudgetLearnerTest {
    private static final String SEGMENT = "books > 0 and music > 0";

    @Test
    void aBudgetGoesToTheBestSegmentFirstAndThenToOthers() {
        Cases.Result result = Mailings.learn(43_000, 0, Mailings.LIFT, 0, Mailings.BUDGET);
        Rules rules = (Rules) result.candidate();

        assertThat(result.accepted()).isTrue();
        assertThat(rules.conditions().get(0)).hasToString(SEGMENT);
        assertThat(Mailings.mailed(rules)).isBetween(0.16, 0.2);
        assertThat(Mailings.gain(rules, 0))
                .as("more than any fifth that is picked blindly")
                .isGreaterThan(0.2 * 1.1 * Mailings.LIFT);
    }

    @Test
    void aSegmentThatOnlyTwoConditionsMarkOutPaysForItsCost() {
        Cases.Result result = Mailings.learn(43_000, 0, Mailings.LIFT, Mailings.COST, null);

        assertThat(result.accepted()).isTrue();
        assertThat(((Rules) result.candidate()).conditions())
                .singleElement()
                .asString()
                .startsWith(SEGMENT);
    }
}
