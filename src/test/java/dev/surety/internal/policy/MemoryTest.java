package dev.surety.internal.policy;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.question.LogFacts;
import dev.surety.support.Tables;
import dev.surety.table.ValueColumn;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryTest {
    private static final String HEADER = "episode,month,x,action,paid,terminal\n";
    private static final String QUERY = "step=month&features=x&reward=paid";

    private record Row(int x, String action, int reward) {}

    /** Each condition, with what it means for an episode's rows up to and including the present one. */
    private static final Map<String, Predicate<List<Row>>> MEANINGS = Map.of(
            "step >= 2", rows -> rows.size() > 2,
            "x >= 1 and times(action = 'call') = 0",
                    rows -> back(rows, 0).x() >= 1
                            && count(rows, t -> rows.get(t).action().equals("call")) == 0,
            "lag(reward) > lag(lag(paid))",
                    rows -> rows.size() > 2
                            && back(rows, 1).reward() > back(rows, 2).reward(),
            "lag(x) is null or lag(x) < x",
                    rows -> rows.size() == 1
                            || back(rows, 1).x() < back(rows, 0).x(),
            "times(lag(action) = action) >= 2",
                    rows -> count(
                                    rows,
                                    t -> t > 0
                                            && rows.get(t)
                                                    .action()
                                                    .equals(rows.get(t - 1).action()))
                            >= 2,
            "lag(times(reward > step)) = 1",
                    rows -> rows.size() > 1
                            && count(
                                            rows.subList(0, rows.size() - 1),
                                            t -> rows.get(t).reward() > t)
                                    == 1,
            "times(times(x = 0) = 1) = 1",
                    rows -> count(
                                    rows,
                                    t -> count(
                                                    rows.subList(0, t + 1),
                                                    s -> rows.get(s).x() == 0)
                                            == 1)
                            == 1);

    @Test
    void eachConditionMeansWhatItSaysInAnyOrderOfAsking() {
        List<List<Row>> episodes = episodes(new Random(1), 60, 7);
        LogFiles.Uploaded log = upload(episodes);
        List<List<Row>> histories = histories(log);
        List<Integer> shuffled =
                new ArrayList<>(IntStream.range(0, histories.size()).boxed().toList());
        Collections.shuffle(shuffled, new Random(2));

        MEANINGS.forEach((condition, meaning) -> {
            RowPolicy policy = bind(condition, log);
            Choices choices = Choices.of(policy, log.log(), Progress.NONE);
            IntFunction<EpisodeSoFar> views = EpisodeSoFar.rowsOf(log.log());
            assertThat(histories).as(condition).anyMatch(meaning).anyMatch(meaning.negate());
            for (int row : shuffled) {
                int expected = meaning.test(histories.get(row)) ? 0 : 1;
                assertThat(choices.branch("", row).number()).as(condition).isEqualTo(expected);
                assertThat(((RowPolicy.Branch) policy.on(views.apply(row))).number())
                        .as(condition)
                        .isEqualTo(expected);
            }
        });
    }

    @Test
    void anEpisodeMayBeVeryLong() {
        LogFiles.Uploaded log = upload(List.of(Collections.nCopies(50_000, new Row(0, "call", 1))));

        Choices choices = Choices.of(bind("times(times(lag(reward) = 1) >= 0) = 49999", log), log.log(), Progress.NONE);

        assertThat(IntStream.range(0, 50_000)
                        .filter(row -> choices.branch("", row).number() == 0))
                .containsExactly(49_999);
    }

    @Test
    void onlyActionsAndRewardsAreOutcomes() {
        LogFiles.Uploaded log = upload(episodes(new Random(1), 5, 3));

        assertThat(List.of("step > 0", "lag(x) > 0", "times(true) > 0"))
                .noneMatch(condition -> bind(condition, log).readsEarlierOutcomes()
                        || bind(condition, log).readsOnlyState());
        assertThat(List.of("lag(paid) > 0", "lag(times(action = 'call')) > 0"))
                .allMatch(condition -> bind(condition, log).readsEarlierOutcomes());
    }

    @Test
    void aRuleNeverReadsItsOwnRowsOutcomeOrALaterRow() {
        LogFiles.Uploaded log = upload(episodes(new Random(1), 5, 3));

        for (String condition :
                List.of("lag(action) = action", "paid > lag(paid)", "lag(lead(reward)) > 0", "lead(x) > 0")) {
            assertThatThrownBy(() -> bind(condition, log))
                    .as(condition)
                    .hasMessageContaining("not known before the action");
        }
    }

    @Test
    void aRewardFromTheNextRowIsNotRemembered() {
        Function<Map<String, String>, RulePolicy> bind = parameters -> new RulePolicy(
                rules("lag(reward) > 0"),
                Role.CANDIDATE,
                new Vocabulary(Extras.NONE, parameters, false, History.KNOWN));

        for (Map<String, String> parameters : List.of(
                Map.of("compute", "a:lead(x); r:2 * A", "reward", "r"),
                Map.of("compute", "a:lead(x)", "reward", "a.spend"),
                Map.of("compute", "click:lead(x)"))) {
            assertThatThrownBy(() -> bind.apply(parameters)).hasMessageContaining("with lead");
        }
        assertThat(bind.apply(Map.of("compute", "m:lead(x)", "metrics", "m")).readsEarlierOutcomes())
                .isTrue();
    }

    @Test
    void theActionGoesByItsColumnsNameUnlessThatIsBinned() {
        Function<String, RulePolicy> bind = bins -> new RulePolicy(
                rules("lag(dose) > 5"),
                Role.CANDIDATE,
                new Vocabulary(Extras.NONE, Map.of("action", "dose", "bins", bins), false, History.KNOWN));

        assertThat(bind.apply("age:30").readsEarlierOutcomes()).isTrue();
        assertThatThrownBy(() -> bind.apply("age:30;dose:10")).isInstanceOf(Refusal.class);
    }

    @Test
    void aFeatureNamedStepKeepsItsMeaning() {
        LogFiles.Uploaded log = LogFiles.upload("step,action,reward\n7,call,1\n", "step=&features=step");

        assertThat(Choices.of(bind("step = 7", log), log.log(), Progress.NONE)
                        .branch("", 0)
                        .number())
                .isZero();
    }

    @Test
    void withoutEpisodesThereIsNothingToRemember() {
        LogFiles.Uploaded single = LogFiles.upload("state,action,reward\na,call,1\n", "");
        LogFiles.Uploaded unordered = LogFiles.upload("state,action,reward,next_state\na,call,1,a\n", "");

        for (String condition : List.of("step = 0", "times(action = 'call') = 0", "lag(state) is null")) {
            assertThatThrownBy(() -> bind(condition, single, Set.of(LogFacts.Trait.SINGLE_DECISIONS)))
                    .hasMessageContainingAll("single decisions", "episode");
            assertThatThrownBy(() -> bind(condition, unordered)).hasMessageContaining("no order");
            assertThatThrownBy(() -> new RulePolicy(rules(condition), Role.CANDIDATE, Vocabulary.STATE_ONLY))
                    .hasMessageContaining("a model");
        }
    }

    @Test
    void anEarlierStateIsNotTakenForThePresentOne() {
        Vocabulary names = new Vocabulary(Extras.NONE, Map.of(), false, History.KNOWN);
        PolicyTable baseline = new PolicyTable(Tables.policy("s,wait\nt,wait"));
        Expression segment = Expression.parse("state = 's'");

        assertThat(new Agreement(baseline, rules("lag(state) = 't'"), names).holdsWhere(segment))
                .isFalse();
        assertThat(new Agreement(baseline, rules("step = 1"), names).holdsWhere(segment))
                .isFalse();
        assertThat(new Agreement(Rules.always("wait"), rules("state = 't' and step = 1"), names).holdsWhere(segment))
                .isTrue();
    }

    private static Rules rules(String condition) {
        return new Rules(List.of(Rules.Rule.of(Expression.parse(condition), "call"), Rules.Rule.of(null, "wait")));
    }

    private static RowPolicy bind(String condition, LogFiles.Uploaded log) {
        return bind(condition, log, Set.of());
    }

    private static RowPolicy bind(String condition, LogFiles.Uploaded log, Set<LogFacts.Trait> traits) {
        return new RulePolicy(
                rules(condition),
                Role.CANDIDATE,
                new LogFacts("", traits, Map.of("reward", "paid"), List.of(), List.of())
                        .vocabulary(new LoadedLog(log.log(), log.extras())));
    }

    private static List<List<Row>> episodes(Random random, int count, int longest) {
        return Stream.generate(() -> Stream.generate(() ->
                                new Row(random.nextInt(3), random.nextBoolean() ? "call" : "wait", random.nextInt(4)))
                        .limit(1 + random.nextInt(longest))
                        .toList())
                .limit(count)
                .toList();
    }

    private static LogFiles.Uploaded upload(List<List<Row>> episodes) {
        StringBuilder file = new StringBuilder(HEADER);
        for (int episode = 0; episode < episodes.size(); episode++) {
            List<Row> rows = episodes.get(episode);
            for (int t = 0; t < rows.size(); t++) {
                Row row = rows.get(t);
                file.append("%d,%d,%d,%s,%d,%b\n"
                        .formatted(episode, t + 1, row.x(), row.action(), row.reward(), t == rows.size() - 1));
            }
        }
        return LogFiles.upload(file.toString(), QUERY);
    }

    /** Returns for each stored row its episode up to and including it. */
    private static List<List<Row>> histories(LogFiles.Uploaded uploaded) {
        Log log = uploaded.log();
        ValueColumn x = requireNonNull(uploaded.extras().features().get("x"));
        List<Row> rows = IntStream.range(0, log.rows())
                .mapToObj(row ->
                        new Row((int) x.number(row), log.space().actionName(log.pair()[row]), (int) log.reward()[row]))
                .toList();
        return IntStream.range(0, log.rows())
                .mapToObj(row -> rows.subList(log.starts().previousSetBit(row), row + 1))
                .toList();
    }

    private static Row back(List<Row> rows, int steps) {
        return rows.get(rows.size() - 1 - steps);
    }

    private static long count(List<Row> rows, IntPredicate onEarlierRow) {
        return IntStream.range(0, rows.size() - 1).filter(onEarlierRow).count();
    }
}
