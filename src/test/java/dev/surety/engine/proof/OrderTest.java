package dev.surety.engine.proof;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.engine.Certificate;
import dev.surety.engine.Verdict;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Refitters;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.order.LoggerChange;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.support.Ask;
import dev.surety.support.Chance;
import dev.surety.support.Export;
import dev.surety.support.Journal;
import dev.surety.support.Tables;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OrderTest {

    private static final Set<Question.Statement> ADAPTED = Set.of(Question.Statement.LOGGER_ADAPTED);

    private final SplittableRandom random = new SplittableRandom(31);

    @Test
    void aSteadyLoggerIsShuffledWithOrWithoutTimeAndOneThatChangesIsNot() {
        assertThat(ordering(arms(2000, row -> 0.3).timedLog(), Set.of())).isEqualTo(Ordering.SHUFFLED);
        assertThat(ordering(arms(2000, row -> 0.3).timedLog(), ADAPTED)).isEqualTo(Ordering.BY_TIME);
        Log ramp = arms(2000, row -> row < 1000 ? 0.2 : 0.6).timedLog();
        assertThat(ordering(ramp, Set.of())).isEqualTo(Ordering.BY_TIME);
        assertThat(ordering(with(ramp, ramp.reward(), null), Set.of())).isEqualTo(Ordering.BY_TIME);
        assertThat(ordering(arms(2000, row -> row < 1000 ? 0.2 : 0.6).log(), Set.of()))
                .isEqualTo(Ordering.SHUFFLED);
    }

    /** Each episode keeps its action, and its propensity follows a context, so its rows are far from independent. */
    @Test
    void aSteadyLoggerIsTakenForAChangingOneNoMoreOftenThanItsRiskAllows() {
        int seen = 0;
        for (int trial = 0; trial < 400; trial++) {
            Journal journal = new Journal();
            for (int episode = 0; episode < 200; episode++) {
                double share = random.nextDouble() < 0.05 ? 0.9 : 0.1;
                boolean second = random.nextDouble() < share;
                journal.episode();
                random.ints(random.nextInt(1, 20))
                        .forEach(step -> journal.step("s", second ? "B" : "A", 0, "s", second ? share : 1 - share));
            }
            Log log = journal.timedLog();
            seen += LoggerChange.isSeen(trial % 2 == 0 ? log : with(log, log.reward(), null), 0.02) ? 1 : 0;
        }

        assertThat(seen).isLessThanOrEqualTo(Chance.mostMisses(400, 0.02));
    }

    @Test
    void theOrderNeverReadsRewards() {
        Log log = arms(2000, row -> 0.5).timedLog();
        double[] seasonal =
                IntStream.range(0, 2000).mapToDouble(row -> row < 1000 ? 0 : 1).toArray();

        assertThat(ordering(with(log, seasonal, null), Set.of())).isEqualTo(Ordering.SHUFFLED);
    }

    @Test
    void renamingTheEpisodesOrDatingThemDrawsNothingNew() {
        List<String> episodes = IntStream.range(0, 900)
                .mapToObj(i -> "%1$s,0,s,%2$s,%3$d,0,%4$d\n%1$s,1,s,A,%5$d,1,%6$d\n"
                        .formatted("#", random.nextBoolean() ? "A" : "B", random.nextInt(2), 0, random.nextInt(2), 30))
                .toList();
        BiFunction<IntUnaryOperator, String, Certificate> certify = (name, query) -> {
            String rows = IntStream.range(0, 900)
                    .mapToObj(i -> episodes.get(i).replace("#", "c" + name.applyAsInt(i)))
                    .collect(joining());
            Export export = new Export(
                    "episode,step,state,action,reward,terminal,day\n" + rows,
                    query,
                    "s,A",
                    "s,B",
                    new Declarations(0.5, new Range(0, 1), null, null));
            return export.uploaded().apply(export.aboutCandidate());
        };

        Certificate first = certify.apply(i -> i, "");
        Certificate renamed = certify.apply(i -> i * 7 % 900, "");
        Certificate dated = certify.apply(i -> i, "time=day");

        assertThat(renamed.bounds()).isEqualTo(first.bounds());
        assertThat(dated.check()).as("a cohort").isEqualTo(Check.REPLAY);
        assertThat(dated.bounds().improvement()).isCloseTo(first.bounds().improvement(), within(1e-3));
    }

    /** B's rate is 0.9 in the first half and 0.1 in the second, so the best prefix would claim far more than the average. */
    @Test
    void theDriftProofBoundIsAboutAllTheRowsAndKeepsItsRisk() {
        int missed = 0;
        int missedByBestPrefix = 0;
        double slack = 0;
        for (int trial = 0; trial < 500; trial++) {
            double[] draws = IntStream.range(0, 400)
                    .mapToDouble(i -> random.nextDouble() < (i < 200 ? 0.9 : 0.1) ? 1 : 0)
                    .toArray();
            double bound = DriftProofBound.lowerBound(draws, random.nextDouble(0.2, 1), Bets.spread(), 0.2);
            missed += bound > 0.5 ? 1 : 0;
            missedByBestPrefix += Bets.spread().lowerBound(draws, 0.2) > 0.5 ? 1 : 0;
            slack += (0.5 - bound) / 500;
        }

        assertThat(missed).isLessThanOrEqualTo(Chance.mostMisses(500, 0.2));
        assertThat(missedByBestPrefix).isGreaterThan(Chance.mostMisses(500, 0.2));
        assertThat(slack).isLessThan(0.1);
    }

    /** With a constant mean the bound depends on the number of wins alone, so its miss rate is an exact binomial tail. */
    @Test
    void theDriftProofBoundMissesWithinItsRiskExactly() {
        BinomialDistribution wins = BinomialDistribution.of(200, 0.3);
        Bets one = new Bets(new double[] {0.08}, new double[] {1});

        double missed = IntStream.rangeClosed(0, 200)
                .filter(won -> DriftProofBound.lowerBound(
                                IntStream.range(0, 200)
                                        .mapToDouble(i -> i < won ? 1 : 0)
                                        .toArray(),
                                0.3,
                                one,
                                0.2)
                        > 0.3)
                .mapToDouble(wins::probability)
                .sum();

        assertThat(missed).isBetween(0.02, 0.2);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "REPLAY", "IMPORTANCE_SAMPLING"})
    void oneTieInTimeDisablesNoCheck(Check check) {
        Log log = arms(1500, row -> 0.5).log(row -> row == 900 ? 899 : row);

        Certificate certificate = Ask.about(Tables.policy("s,B"), false)
                .logging(false, true)
                .check(check)
                .on(log, Tables.policy("s,A"), Export.ONE_STEP);

        assertThat(certificate.verdict()).isEqualTo(Verdict.ACCEPT);
        assertThat(certificate.check().isHeldOut()).isTrue();
    }

    /** Within each tie the logger has seen one outcome before the next decision, and no order says which. */
    @Test
    void aReplayDoesNotReadTheTiedRowsOfALoggerThatLearned() {
        Log log = arms(1500, row -> 0.5).log(row -> row < 1000 ? row : 1000);
        double[] flipped = IntStream.range(0, 1500)
                .mapToDouble(row -> row < 1000 ? log.reward()[row] : 1)
                .toArray();
        Function<Log, Double> bound = each -> {
            Problem problem = Problem.of(
                    each,
                    Tables.policy("s,A"),
                    Tables.policy("s,B"),
                    new Declarations(0, new Range(0, 1), null, Map.of("s", 1.0)));
            ReplayPlan.Pass pass = new ReplayPlan.Pass(
                    1, Bets.spread(), null, new ReplayPlan.Pooled(new double[] {1}, new int[] {1}, 1, 9));
            return new HoldOut(Question.of(problem, ADAPTED, 0.0, 0.05), List.of(TestKind.REPLAY))
                    .prove(
                            TestKind.REPLAY,
                            new TestPlan("test", new ReplayPlan(List.of(pass), List.of()), null),
                            problem.candidate(),
                            0.05,
                            Refitters.ALL)
                    .improvement();
        };

        assertThat(bound.apply(with(log, flipped, log.propensity())))
                .isPositive()
                .isEqualTo(bound.apply(log));
        assertThat(TestKind.REPLAY.obstacle(
                        Question.of(problem(arms(100, row -> 0.5).log(row -> row / 10)), ADAPTED, null, 0.05)))
                .isPresent();
    }

    /** Each episode starts in the tick in which the last one ended, so exactly the first and last rows tie. Without them B never ends. */
    @Test
    void aTieThatAnOutcomeCausedDoesNotHideThatOutcomeFromTheBound() {
        Journal journal = new Journal();
        IntArrayList times = new IntArrayList();
        for (int episode = 0; episode < 600; episode++) {
            journal.episode();
            for (boolean ends = false; !ends; ) {
                boolean second = random.nextBoolean();
                ends = random.nextDouble() < (second ? 0.2 : 0.02);
                times.add(times.size() - episode);
                journal.step("s", second ? "B" : "A", second ? 1 : 0.425, ends ? Journal.END : "s", 0.5);
            }
        }

        Certificate certificate = Ask.about(Tables.policy("s,B"), false)
                .logging(false, true)
                .check(Check.REPLAY)
                .confidence(0.999)
                .on(
                        journal.log(times::getInt),
                        Tables.policy("s,A"),
                        new Declarations(0.9, new Range(0, 1), null, null));

        assertThat(certificate.bounds().candidate()).isBetween(1.0, 1 / (1 - 0.9 * 0.8));
    }

    /** The early visitors are all of the kind that pays. In time order, the best prefix of the starts would speak only of them. */
    @Test
    void theStartsAreShuffledEvenWhereTheRowsAreNot() {
        Journal journal = new Journal();
        IntStream.range(0, 2000)
                .forEach(row ->
                        journal.episode().step(row < 1200 ? "rich" : "poor", "A", row < 1200 ? 1 : 0, Journal.END, 1));
        Policy policy = Tables.policy("rich,A\npoor,A");
        Problem problem = Problem.of(journal.timedLog(), policy, policy, Export.ONE_STEP);
        HoldOut holdOut = new HoldOut(Question.of(problem, ADAPTED, 0.0, 0.05), List.of(TestKind.REPLAY));
        List<ReplayPlan.Pass> passes = List.of(
                new ReplayPlan.Pass(0.5, Bets.spread(), new ReplayPlan.InOrder(0, 99), null),
                new ReplayPlan.Pass(
                        0.5, Bets.spread(), null, new ReplayPlan.Pooled(new double[] {1, 1}, new int[] {1, 1}, 1, 9)));

        ProvenBounds bounds = holdOut.prove(
                TestKind.REPLAY,
                new TestPlan("test", new ReplayPlan(passes, List.of()), null),
                problem.candidate(),
                0.001,
                Refitters.ALL);

        assertThat(bounds.candidate()).isBetween(0.35, 0.5);
    }

    /** B's propensity is stated a tenth too low, which is too little to be a finding. */
    @Test
    void theCandidatesWeightsAreGuardedAsTheBaselinesAre() {
        Journal journal = new Journal();
        IntStream.range(0, 4000)
                .forEach(row -> journal.episode()
                        .step("s", row % 2 == 0 ? "A" : "B", 1, Journal.END, row % 2 == 0 ? 0.5 : 0.45));
        Problem problem = Problem.of(journal.log(), Tables.policy("s,A"), Tables.policy("s,B"), Export.ONE_STEP);

        ProvenBounds bounds = new HoldOut(
                        Question.of(problem, Set.of(), null, 0.05), List.of(TestKind.IMPORTANCE_SAMPLING))
                .prove(
                        TestKind.IMPORTANCE_SAMPLING,
                        new TestPlan("test", null, Bets.spread()),
                        problem.candidate(),
                        0.05,
                        Refitters.ALL);

        assertThat(bounds.improvement()).isNegative();
    }

    /** B wins 70% of the time, and A 30%. */
    private Journal arms(int rows, IntToDoubleFunction share) {
        Journal journal = new Journal();
        for (int row = 0; row < rows; row++) {
            double chance = share.applyAsDouble(row);
            boolean second = random.nextDouble() < chance;
            journal.episode()
                    .step(
                            "s",
                            second ? "B" : "A",
                            random.nextDouble() < (second ? 0.7 : 0.3) ? 1 : 0,
                            Journal.END,
                            second ? chance : 1 - chance);
        }
        return journal;
    }

    private static Log with(Log log, double[] reward, double[] propensity) {
        return new Log(log.space(), log.pair(), log.next(), reward, log.starts(), log.time(), propensity, null);
    }

    private static Problem problem(Log log) {
        return Problem.of(log, Tables.policy("s,A"), null, Export.ONE_STEP);
    }

    private static Ordering ordering(Log log, Set<Question.Statement> statements) {
        return Question.of(problem(log), statements, null, 0.05).ordering();
    }
}
