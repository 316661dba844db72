package dev.surety.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.CanonicalLog;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.History;
import dev.surety.internal.policy.Role;
import dev.surety.internal.policy.RowPolicy;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Warehouse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Whatever runs an export must choose, on every row of a table, what Surety chooses on that table's upload. */
class FaithfulExportTest {
    private static final Api API = Node.shared().api();

    /** Each dataset has its own state and computed columns. A longer run asks for more of them. */
    private static final int DATASETS = Integer.getInteger("surety.exportedDatasets", 3);

    private static final int POLICIES = 7;
    private static final String FEATURES =
            "age,spent,rate,price,member,active,agreed,score,zip,Re\"gion,joined,worth,tier";

    /** A way to make the state, and conditions that read it. */
    private record State(String columns, String bins, List<String> conditions) {}

    private static final List<State> STATES = List.of(
            new State(
                    "tenure,plan,mobile",
                    "tenure:3,12",
                    List.of("state = '3-12|a b|True'", "state not in ('<3|7|False', '>=12|NA|True')")),
            new State("plan", "", List.of("state = 7", "plan = 'NA'", "state <> '7'")),
            new State("band", "", List.of("state = 3", "state > 11", "band = '11.5'")));

    /** A policy's export, without its format, and Surety's action on each row. */
    private record Case(String path, String file, List<String> actions) {}

    @Test
    void databasesChooseSuretysAction() throws Exception {
        try (Warehouse postgreSql = Warehouse.postgreSql();
                Warehouse duckDb = Warehouse.duckDb();
                Warehouse trino = Warehouse.TRINO == null ? null : Warehouse.trino()) {
            for (int seed = 0; seed < DATASETS; seed++) {
                AwkwardTable table = new AwkwardTable(new Random(seed), 60);
                List<Case> cases = draw(table, seed, false);
                for (Warehouse database : Stream.of(postgreSql, duckDb, trino)
                        .filter(Objects::nonNull)
                        .toList()) {
                    table.loadInto(database);
                    for (Case each : cases) {
                        String sql = API.get(each.path() + "&dialect=" + database.dialect())
                                .expect(200)
                                .text();
                        requireSame(
                                each,
                                database.dialect(),
                                table,
                                database.select("select * from (" + sql + ") chosen order by place"));
                    }
                }
            }
        }
    }

    @Test
    void flagdChoosesSuretysAction() throws Exception {
        for (int seed = 0; seed < DATASETS; seed++) {
            AwkwardTable table = new AwkwardTable(new Random(seed), 60);
            List<Case> cases = draw(table, seed, true);

            List<List<Map<String, @Nullable Object>>> answers = Flagd.evaluate(
                    cases.stream()
                            .map(each -> API.get(each.path() + "&format=flagd")
                                    .expect(200)
                                    .text())
                            .toList(),
                    table.contexts());

            for (int place = 0; place < cases.size(); place++) {
                requireSame(cases.get(place), "flagd", table, answers.get(place));
            }
        }
    }

    /** The bare CASE once gave another action than Surety for each of these, or was refused by PostgreSQL. */
    @Test
    void theDownloadedCaseChoosesSuretysAction() throws Exception {
        AwkwardTable table = new AwkwardTable(new Random(0), 40);
        Map<String, String> parameters = parameters("worth:0;tier:0", STATES.get(1));
        LoadedLog log = stored(upload(table, parameters), table);
        try (Warehouse postgreSql = Warehouse.postgreSql();
                Warehouse duckDb = Warehouse.duckDb()) {
            table.loadInto(postgreSql);
            table.loadInto(duckDb);
            for (String condition : List.of(
                    "spent > 30",
                    "price * 3 > 0.3",
                    "\"Re\"\"gion\" < 'a'",
                    "(age > 1) + (rate > 0.1) = 2",
                    "active",
                    "zip = 10001",
                    "member = 't'",
                    "coalesce(score, 7) = 7")) {
                String file = rules(List.of(condition), "none");
                String id = API.upload("policies", file);
                String sql = API.get("policies/" + id + "/download?format=sql")
                        .expect(200)
                        .text();
                Case expected = new Case("", file, actions(id, id, log, parameters));
                assertThat(Set.copyOf(expected.actions())).hasSize(2);
                for (Warehouse database : List.of(postgreSql, duckDb)) {
                    requireSame(
                            expected,
                            database.dialect(),
                            table,
                            database.select("select " + sql + " as policy_action from decisions order by place"));
                }
            }
        }
    }

    private static void requireSame(
            Case expected, String where, AwkwardTable table, List<Map<String, @Nullable Object>> rows) {
        assertThat(rows).hasSize(table.size());
        for (int row = 0; row < rows.size(); row++) {
            int place = row;
            assertThat(rows.get(row).get("policy_action"))
                    .as(() -> "%s on %s in %s"
                            .formatted(expected.file(), table.contexts().get(place), where))
                    .isEqualTo(expected.actions().get(row));
        }
    }

    /** Draws a dataset's computed columns, then rules that defer to other rules, and last a table that lists half of the states. */
    private static List<Case> draw(AwkwardTable table, int seed, boolean forFlagd) throws IOException {
        Random random = new Random(seed);
        DrawnExpressions expressions = new DrawnExpressions(random, forFlagd);
        State state = STATES.get(seed % STATES.size());
        String formulas = "worth:0 + " + expressions.number(2) + ";tier:" + expressions.anything(2);
        Map<String, String> parameters = parameters(formulas, state);
        String dataset = upload(table, parameters);
        LoadedLog log = stored(dataset, table);
        expressions.learn("worth", "tier", state.conditions());
        String others = rules(List.of(expressions.condition(1)), "no'ne");
        String baseline = API.upload("policies", others);
        List<String> files = new ArrayList<>();
        while (files.size() < POLICIES) {
            files.add(rules(
                    Stream.generate(() -> Expression.parse(expressions.condition(random.nextInt(3)))
                                    .toString())
                            .limit(3)
                            .distinct()
                            .toList(),
                    ""));
        }
        files.add(log.log().space().states().names().stream()
                .filter(name -> log.log().space().states().numberOf(name) % 2 == 0)
                .map(name -> name + ",mail " + random.nextInt(3) + "\n")
                .collect(joining("", "state,action\n", "")));
        List<Case> cases = new ArrayList<>();
        for (String file : files) {
            String id = API.upload("policies", file);
            cases.add(new Case(
                    "policies/%s/export?datasetId=%s&baselinePolicyId=%s".formatted(id, dataset, baseline),
                    file + " over " + others + " with " + formulas,
                    actions(id, baseline, log, parameters)));
        }
        assertThat(cases.stream().flatMap(each -> each.actions().stream()).distinct())
                .hasSizeGreaterThan(3);
        return cases;
    }

    private static Map<String, String> parameters(String formulas, State state) {
        Map<String, String> parameters = new HashMap<>(Map.of(
                "episode",
                "customer",
                "step",
                "week",
                "action",
                "offer",
                "reward",
                "paid",
                "episodeEnd",
                "TERMINAL",
                "features",
                FEATURES,
                "state",
                state.columns(),
                "compute",
                "band:greatest(tenure, 3);" + formulas));
        if (!state.bins().isEmpty()) {
            parameters.put("bins", state.bins());
        }
        return parameters;
    }

    private static String upload(AwkwardTable table, Map<String, String> parameters) {
        return API.upload(
                parameters.entrySet().stream()
                        .map(each -> each.getKey() + "=" + URLEncoder.encode(each.getValue(), UTF_8))
                        .collect(joining("&", "datasets?", "")),
                table.csv());
    }

    private static LoadedLog stored(String dataset, AwkwardTable table) throws IOException {
        return CanonicalLog.loadWhole(
                new ByteArrayInputStream(
                        API.get("datasets/" + dataset + "/content").response().body()),
                table.size());
    }

    private static String rules(List<String> conditions, String otherwise) {
        return Api.JSON.writeValueAsString(Stream.concat(
                        IntStream.range(0, conditions.size())
                                .mapToObj(rule -> Map.of("when", conditions.get(rule), "action", "rule\\" + rule)),
                        Stream.of(Map.of("when", "else", "action", otherwise)))
                .toList());
    }

    private static List<String> actions(String policy, String baseline, LoadedLog rows, Map<String, String> parameters)
            throws IOException {
        List<String> own = actions(policy, rows, parameters);
        List<String> others = actions(baseline, rows, parameters);
        return IntStream.range(0, own.size())
                .mapToObj(row -> (own.get(row).equals(Rules.AS_BASELINE) ? others : own).get(row))
                .toList();
    }

    private static List<String> actions(String id, LoadedLog rows, Map<String, String> parameters) throws IOException {
        PolicyDefinition policy = PolicyDefinition.loadAny(new ByteArrayInputStream(
                API.get("policies/" + id + "/content").response().body()));
        Log log = rows.log();
        Vocabulary names = new Vocabulary(rows.extras(), parameters, true, History.KNOWN);
        Choices choices = Choices.of(
                RowPolicy.of(
                        policy,
                        policy instanceof Rules ? Role.CANDIDATE : Role.LOGGER,
                        names,
                        log.space().actions()),
                log,
                Progress.NONE);
        int[] state = log.space().stateOfPairs();
        return IntStream.range(0, log.rows())
                .mapToObj(row ->
                        choices
                                .branch(log.space().states().get(state[log.pair()[row]]), row)
                                .actions()
                                .keySet()
                                .stream()
                                .findFirst()
                                .orElse(Rules.AS_BASELINE))
                .toList();
    }
}
