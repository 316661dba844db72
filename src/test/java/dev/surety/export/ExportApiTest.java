package dev.surety.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.cli.Commands;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Warehouse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ExportApiTest {
    private static final Api API = Node.shared().api();
    private static final int UNITS = 3000;
    private static final String RANDOM = "when,action,probability\nx = 1,call,0.3\nx = 1,mail,0.2\nx = 1,,0.5\n,,1\n";
    private static final String TODAY = "action,probability\nmail,0.25\nnone,0.75\n";
    private static final String EXPLORING = "&explore=0.2&actions=call,coupon";

    /** The chance of each action, by the arm and x, of the random rules over today's with that much exploring. */
    private static final Map<String, Map<String, Double>> CHANCES = Map.of(
            "candidate 1", Map.of("call", 0.34, "coupon", 0.1, "mail", 0.26, "none", 0.3),
            "candidate 0", Map.of("call", 0.1, "coupon", 0.1, "mail", 0.2, "none", 0.6),
            "baseline 1", Map.of("call", 0.1, "coupon", 0.1, "mail", 0.2, "none", 0.6),
            "baseline 0", Map.of("call", 0.1, "coupon", 0.1, "mail", 0.2, "none", 0.6));

    /** Two rows for each unit, with the columns customer, week and x. */
    private static final List<List<Integer>> ROWS = IntStream.range(0, 2 * UNITS)
            .mapToObj(row -> List.of(row / 2, row % 2, row / 2 % 2))
            .toList();

    private static String export(String policy, String query) {
        return "policies/" + API.upload("policies", policy) + "/export?"
                + query.replace("TODAY", API.upload("policies", TODAY));
    }

    private static String rollout() {
        return export(RANDOM, "baselinePolicyId=TODAY&unit=customer&step=week&rolloutShare=0.3" + EXPLORING);
    }

    private static List<Map<String, @Nullable Object>> run(Warehouse database, String path) throws SQLException {
        return database.select("select * from ("
                + API.get(path + "&dialect=" + database.dialect()).expect(200).text()
                + ") chosen order by customer, week");
    }

    @Test
    void bothDatabasesDrawAlikeAndWithTheChancesThatTheyLog() throws SQLException {
        try (Warehouse postgreSql =
                        Warehouse.postgreSql().load(List.of("customer bigint", "week integer", "x smallint"), ROWS);
                Warehouse duckDb =
                        Warehouse.duckDb().load(List.of("customer double", "week varchar", "x boolean"), ROWS)) {
            String path = rollout();
            List<Map<String, @Nullable Object>> rows = run(postgreSql, path);
            List<Map<String, @Nullable Object>> others = run(duckDb, path);

            requireChances(rows);
            assertThat(List.of(rows.get(0), others.get(0)))
                    .allSatisfy(row -> assertThat(row.keySet())
                            .containsExactly(
                                    "customer", "week", "x", "policy_action", "policy_propensity", "policy_arm"));
            for (String column : List.of("policy_arm", "policy_action", "policy_propensity")) {
                assertThat(cells(others, column)).isEqualTo(cells(rows, column));
            }
            List<String> resalted = cells(run(duckDb, path + "&salt=it%27s"), "policy_arm");
            requireShare(
                    count(
                            UNITS,
                            unit -> resalted.get(2 * unit)
                                    .equals(rows.get(2 * unit).get("policy_arm"))),
                    UNITS,
                    0.3 * 0.3 + 0.7 * 0.7);
        }
    }

    @Test
    void flagdDrawsWithTheChancesThatItLogs() throws IOException {
        List<Map<String, Integer>> contexts = new ArrayList<>(ROWS.stream()
                .map(row -> Map.of("customer", row.get(0), "week", row.get(1), "x", row.get(2)))
                .toList());
        contexts.add(Map.of("week", 0, "x", 1));

        List<Map<String, @Nullable Object>> answers = Flagd.evaluate(
                        List.of(API.get(rollout() + "&format=flagd").expect(200).text()), contexts)
                .get(0);

        requireChances(answers.subList(0, ROWS.size()));
        assertThat(answers.get(ROWS.size()).values()).hasSize(3).containsOnlyNulls();
    }

    private static void requireChances(List<Map<String, @Nullable Object>> rows) {
        List<String> arms = cells(rows, "policy_arm");
        List<String> actions = cells(rows, "policy_action");
        IntFunction<String> group = row -> arms.get(row) + " " + ROWS.get(row).get(2);
        assertThat(count(UNITS, unit -> arms.get(2 * unit).equals(arms.get(2 * unit + 1))))
                .isEqualTo(UNITS);
        requireShare(count(UNITS, unit -> arms.get(2 * unit).equals("candidate")), UNITS, 0.3);
        for (int row = 0; row < rows.size(); row++) {
            assertThat(((Number) requireNonNull(rows.get(row).get("policy_propensity"))).doubleValue())
                    .isCloseTo(requireNonNull(CHANCES.get(group.apply(row))).get(actions.get(row)), within(1e-12));
        }
        CHANCES.forEach((name, chances) -> {
            long size = count(rows.size(), row -> group.apply(row).equals(name));
            chances.forEach((action, chance) -> requireShare(
                    count(
                            rows.size(),
                            row -> group.apply(row).equals(name)
                                    && actions.get(row).equals(action)),
                    size,
                    chance));
            // A unit's two steps draw independently.
            requireShare(
                    count(
                            UNITS,
                            unit -> group.apply(2 * unit).equals(name)
                                    && actions.get(2 * unit).equals(actions.get(2 * unit + 1))),
                    size / 2,
                    chances.values().stream()
                            .mapToDouble(chance -> chance * chance)
                            .sum());
        });
    }

    private static void requireShare(long hits, long size, double chance) {
        assertThat((double) hits / size).isCloseTo(chance, within(4 * Math.sqrt(chance * (1 - chance) / size)));
    }

    private static long count(int size, IntPredicate test) {
        return IntStream.range(0, size).filter(test).count();
    }

    private static List<String> cells(List<Map<String, @Nullable Object>> rows, String column) {
        return rows.stream().map(row -> String.valueOf(row.get(column))).toList();
    }

    @Test
    void theLoggersFileGivesTheSameChances() throws IOException {
        String file = API.get(export(RANDOM, "format=rules&baselinePolicyId=TODAY" + EXPLORING))
                .expect(200)
                .text();
        JsonNode logger = API.post("policies", file).expect(201).json();
        Rules rules = (Rules) PolicyDefinition.loadAny(
                new ByteArrayInputStream(API.get("policies/" + logger.get("id").asString() + "/content")
                        .response()
                        .body()));

        assertThat(file).startsWith("made_from,when,action,probability\npolicy sha256:");
        assertThat(logger.get("warnings")).isEmpty();
        assertThat(rules.conditions()).map(Object::toString).containsExactly("x = 1");
        for (int rule = 0; rule < 2; rule++) {
            Map<String, Double> expected = requireNonNull(CHANCES.get("candidate " + (1 - rule)));
            assertThat(rules.list().get(rule).actions())
                    .hasSize(4)
                    .allSatisfy((action, chance) -> assertThat(chance).isCloseTo(expected.get(action), within(1e-9)));
        }
    }

    @Test
    void computedColumnsRememberAndUsersTextStaysText() throws SQLException {
        String dataset = API.upload(
                "datasets?episode=customer&step=week&action=offer&episodeEnd=TERMINAL&features=calls,age&compute=age:step&compute="
                        + URLEncoder.encode("calls:times(action = 'call')", UTF_8) + "&where="
                        + URLEncoder.encode("customer <> 'a\nselect 1;'", UTF_8),
                "customer,week,offer,reward\n1,1,call,0\n1,2,none,1\n");
        String path = export(
                "when,action\ncalls = 0 and age >= 1,call\n,\n", "datasetId=" + dataset + "&table=my%22%3B%20table");
        try (Warehouse database = Warehouse.duckDb()
                .load(
                        List.of("customer integer", "week date", "offer varchar"),
                        List.of(
                                List.of(1, "2024-01-09", "call"),
                                List.of(1, "2024-01-02", "none"),
                                List.of(1, "2024-02-01", "none")))) {
            database.execute("alter table decisions rename to \"my\"\"; table\"");

            assertThat(cells(run(database, path), "policy_action")).containsExactly("null", "call", "null");
        }
        assertThat(API.get(path).text().lines().limit(2))
                .allMatch(line -> line.matches("-- (policy|dataset) sha256:[0-9a-f]{64}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            x > 1       | rolloutShare=0.5&unit=u                          | 422 | other arm
            x > 1       | rolloutShare=1&unit=u&baselinePolicyId=TODAY     | 400 | between 0 and 1
            x > 1       | rolloutShare=NaN&unit=u&baselinePolicyId=TODAY   | 400 | between 0 and 1
            x > 1       | baselinePolicyId=TODAY                           | 422 | hash of the unit
            x > 1       | explore=0.1&actions=a&unit=u                     | 422 | chance of an action depends on it
            x > 1       | explore=0.1&baselinePolicyId=TODAY               | 422 | the actions to try
            x > 1       | format=rules                                     | 422 | must make every choice
            x > 1       | dialect=common                                   | 400 | postgresql, duckdb, trino
            x > 1       | format=flagd&table=t                             | 400 | only with the format sql
            x > 1       | table=a..b                                       | 400 | crm.decisions
            x > 1       | salt=a%0Ab                                       | 400 | no control character
            x > 1       | datasetId=none                                   | 422 | no dataset
            lag(x) > 1  | unit=u                                           | 422 | orders them
            step > 1    | step=t                                           | 422 | whose row it is
            step > 1    | format=flagd                                     | 422 | have the application keep the count
            ln(x) > 1   | format=flagd                                     | 422 | flagd has no ln
            x > 'm'     | format=flagd                                     | 422 | order of text
            x > '😀'    | format=sql                                       | 422 | would sort the text
            """)
    void whatCannotBeExportedFaithfullyIsRefused(String condition, String query, int status, String reason) {
        assertThat(API.get(export("when,action\n" + condition + ",call\nelse,\n", query))
                        .expect(status)
                        .text())
                .contains(reason);
    }

    @Test
    void aPolicyMustFitItsDatasetAndBeKnownInFull() {
        String dataset = API.upload("datasets?state=a,b", "a,b,action,reward\nx,y,call,1\n");
        String model = API.postJson(
                        "policies/external",
                        Map.of("name", "m", "artifactSha256", "0".repeat(64), "actionColumn", "pick"))
                .expect(201)
                .id();

        assertThat(API.get(export("state,action\nx,call\n", "datasetId=" + dataset))
                        .expect(422)
                        .text())
                .contains("no row would find its state");
        assertThat(API.get(export("when,action\nage > 1,call\n,none\n", "datasetId=" + dataset))
                        .expect(422)
                        .text())
                .contains("neither the state nor a feature");
        assertThat(API.get("policies/" + model + "/export").expect(422).text()).contains("outside model");
        assertThat(API.get("policies/" + API.upload("policies", "when,action\nlag(x) > 1,call\n,none\n")
                                + "/download?format=sql")
                        .expect(422)
                        .text())
                .contains("/export");
    }

    @Test
    void theCommandPrintsWhatTheRouteGives(@TempDir Path folder) throws IOException {
        Path policy = Files.writeString(folder.resolve("new.csv"), RANDOM);
        Path today = Files.writeString(folder.resolve("today.csv"), TODAY);
        StringWriter out = new StringWriter();

        int exit = Commands.run(
                new PrintWriter(out),
                new PrintWriter(out),
                "export",
                "--url",
                API.base(),
                "--policy",
                policy.toString(),
                "--baseline",
                today.toString(),
                "--unit",
                "customer",
                "--step",
                "week",
                "--rollout-share",
                "0.3",
                "--explore",
                "0.2",
                "--actions",
                "call,coupon");

        assertThat(out).hasToString(API.get(rollout()).text());
        assertThat(exit).isZero();
    }

    @Test
    void aCertificatesPageAndTheCommandOfferItsRollout() {
        JsonNode certification = API.await(API.postJson(
                        "certifications",
                        Map.of(
                                "datasetId",
                                        API.upload(
                                                "datasets?features=x&episode=customer&episodeEnd=TERMINAL",
                                                "customer,x,action,reward\n1,1,none,0\n2,0,none,1\n"),
                                "baselinePolicyId", API.upload("policies", "action\nnone\n"),
                                "candidatePolicyId", API.upload("policies", "when,action\nx = 1,call\nelse,\n"),
                                "candidateSawData", false,
                                "loggedByBaseline", true,
                                "horizon", 1,
                                "rewardRange", Map.of("min", 0, "max", 1)))
                .expect(202)
                .id());
        String id = certification.get("id").asString();
        Element form = requireNonNull(
                Jsoup.parse(API.get("/certifications/" + id).expect(200).text()).getElementById("export"));
        StringWriter out = new StringWriter();

        Commands.run(
                new PrintWriter(out),
                new PrintWriter(out),
                "export",
                "--url",
                API.base(),
                "--certification",
                id,
                "--rollout-share",
                "0.5");

        String fields = form.select("input").stream()
                .map(field -> field.attr("name") + "=" + field.val())
                .collect(Collectors.joining("&"));
        assertThat(API.get(form.attr("action") + "?" + fields + "&dialect=postgresql")
                        .expect(200)
                        .text())
                .contains("-- baseline sha256:", "-- dataset sha256:", "policy_arm")
                .isEqualTo(out.toString());
    }
}
