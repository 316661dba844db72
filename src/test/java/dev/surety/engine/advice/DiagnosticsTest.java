package dev.surety.engine.advice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.uncertainty.Tally;
import dev.surety.support.Journal;
import dev.surety.support.RandomModels;
import dev.surety.support.Tables;
import dev.surety.support.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiagnosticsTest {

    private static final Declarations DECLARED = new Declarations(0.5, new Range(0, 1), null, null);

    private final Random random = new Random(18);

    @Test
    void soundLogsSeldomGetAWarning() {
        List<String> warned = new ArrayList<>();
        for (int trial = 0; trial < 200; trial++) {
            Model model = RandomModels.model(random, 2 + trial % 30, false, trial % 2 == 0);
            Policy baseline = RandomModels.policy(random, model.space(), true);
            World world = new World(
                    model,
                    baseline,
                    baseline,
                    new Declarations(0.5, Range.of(model.reward()), null, Map.of("0", 1.0)),
                    20);
            warned.addAll(warnings(world.journal(5 + 3 * trial, random).log(), baseline, world.declared()));
        }
        assertThat(warned).hasSizeLessThanOrEqualTo(2);
    }

    @Test
    void warnsWhenThePreviousStatePredictsTheNext() {
        Journal journal = new Journal();
        for (int episode = 0; episode < 300; episode++) {
            String first = random.nextBoolean() ? "x" : "y";
            journal.episode()
                    .step(first, "a", 0, "m", 1)
                    .step("m", "a", 0, random.nextDouble() < 0.5 ? first : random.nextBoolean() ? "x" : "y", 1);
        }
        assertThat(warnings(journal.log(), Tables.policy("x,a\ny,a\nm,a"), DECLARED))
                .singleElement()
                .asString()
                .contains("Markov");
    }

    @Test
    void warnsWhenOutcomesDrift() {
        Journal journal = new Journal();
        IntStream.range(0, 1000)
                .forEach(i -> journal.episode()
                        .step("s", "a", random.nextDouble() < 0.3 + i / 2500.0 ? 1 : 0, Journal.END, 1));

        assertThat(warnings(journal.timedLog(), Tables.policy("s,a"), DECLARED))
                .singleElement()
                .asString()
                .contains("drift");
    }

    @Test
    void warnsWhenActionsDisagreeWithTheirPropensities() {
        Journal constant = new Journal();
        Journal varying = new Journal();
        for (int i = 0; i < 1000; i++) {
            constant.episode().step("s", random.nextDouble() < 0.65 ? "a" : "b", 0, Journal.END, 0.5);
            varying.episode().step("s", random.nextBoolean() ? "a" : "b", 0, Journal.END, random.nextDouble(0.1, 0.3));
        }
        assertThat(warnings(constant.log(), Tables.policy("s,a"), DECLARED))
                .singleElement()
                .asString()
                .contains("disagree");
        assertThat(warnings(varying.log(), Tables.policy("s,a"), DECLARED))
                .anyMatch(text -> text.contains("varies"))
                .anyMatch(text -> text.contains("too often"));
    }

    private static List<String> warnings(Log log, Policy baseline, Declarations declared) {
        Problem problem = Problem.of(log, baseline, null, declared);
        return Diagnostics.of(problem, new Logging(false, false), Tally.of(problem, Sample.of(problem.log())));
    }
}
