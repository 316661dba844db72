package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Postgres;
import dev.surety.support.Site;
import dev.surety.support.Warehouse;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.duckdb.DuckDBDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Logs that come from a database or a pipe. Each must be the dataset that a file of the same rows gives. */
class QueryTest {
    private static final Api API = Node.shared().api();
    private static final String DATABASES = "dev.surety.support.Warehouse#urls";

    private static final String TYPED = """
            select cast(arm as varchar) as action, bought as reward, cast(ratio as real) as ratio, cast(spent as double precision) as spent,
              cast(price as decimal(30, 4)) as price, cast(id as bigint) as id, cast(joined as date) as joined, cast(seen as timestamp(6)) as seen,
              cast(seen || '+02:00' as timestamp with time zone) as sent, cast(note as varchar) as note, array[1, 2] as basket
            from (values ('old', true, '0.1', '1e-7', '2.5000', '9007199254740993', '2026-03-29', '2026-03-29 02:30:00.250', 'Zürich, "a"|b;c'),
              ('new', false, null, 'NaN', '12345678901234567890.1', null, null, '2026-03-30 00:00:00', ' 007'),
              ('new', true, '3', '0.30000000000000004', '3', '-1', '1999-12-31', '2026-10-25 02:30:00', null)
            ) t(arm, bought, ratio, spent, price, id, joined, seen, note)""";

    /** Sixty users, of whom some have several rows, over three days. */
    private static final String VISITS = IntStream.range(0, 100)
            .mapToObj(i -> "(%d, '%s', %s, %s, '%s', timestamp '2026-03-0%d %02d:%02d:00', %d)"
                    .formatted(
                            i % 60,
                            i % 2 == 0 ? "old" : "new",
                            i % 3 == 0,
                            0.25 * (i % 4),
                            i < 45 ? "web" : "app",
                            1 + i / 40,
                            i % 40 / 2,
                            i % 40,
                            i))
            .collect(joining(
                    ", ", "select * from (values ", ") t(visitor, action, reward, spent, device, seen, visit)"));

    private static Cli certify(Object... arguments) {
        return Cli.run(
                "certify",
                ArrayUtils.addAll(
                        new Object[] {
                            "--baseline-action",
                            "old",
                            "--candidate-action",
                            "new",
                            "--even-split",
                            "--reward-range",
                            "0,5",
                            "--json"
                        },
                        arguments));
    }

    private static JsonNode dataset(Cli run) {
        assertThat(run.exitCode()).as(run::toString).isIn(0, 1);
        return API.get("datasets/"
                        + Api.JSON.readTree(run.out()).at("/request/datasetId").asString())
                .json();
    }

    private static String content(JsonNode dataset) {
        return API.get("datasets/" + dataset.get("id").asString() + "/content").text();
    }

    @ParameterizedTest(name = "database {index}")
    @MethodSource(DATABASES)
    void everyTypeArrivesAsItWouldFromParquet(String url, @TempDir Path folder) throws SQLException {
        Path file = folder.resolve("typed.parquet");
        try (Warehouse duckDb = Warehouse.duckDb()) {
            duckDb.execute("copy (%s) to '%s'".formatted(TYPED, file));
        }
        String features = "--map=features=ratio,spent,price,id,joined,seen,sent,note,basket[1]";
        TimeZone.setDefault(TimeZone.getTimeZone("Europe/Berlin"));

        JsonNode queried = dataset(certify("--jdbc", url, "--query", TYPED + ";\n", features));

        assertThat(content(queried))
                .isEqualTo(content(dataset(certify("--log", file, features))))
                .contains("9007199254740993", "2026-03-29T00:30:00.25");
        assertThat(queried.get("query").asString())
                .startsWith("select cast(arm")
                .endsWith("note)");
        assertThat(queried.get("parameters").has("query")).isFalse();
    }

    @ParameterizedTest(name = "database {index}")
    @MethodSource(DATABASES)
    void countsAreTheRowsOfEachDayAddedUp(String url) {
        Cli run = certify(
                "--jdbc",
                url,
                "--query",
                VISITS + " -- all of March",
                "--counts",
                "--map",
                "time=seen",
                "--map",
                "features=device",
                "--map",
                "where=spent < 0.7");
        String byHand = IntStream.range(0, 100)
                .filter(i -> i % 4 != 3)
                .mapToObj(i -> "%s,%s,%s,2026-03-0%d,1\n"
                        .formatted(i % 2 == 0 ? "old" : "new", i % 3 == 0, i < 45 ? "web" : "app", 1 + i / 40))
                .collect(joining("", "action,reward,device,time,count\n", ""));

        assertThat(content(dataset(run)))
                .isEqualTo(content(
                        API.post("datasets?features=device", byHand).expect(201).json()));
        assertThat(Api.JSON.readTree(run.out()).at("/certificate/warnings").toString())
                .contains("could not look for users who have several");
    }

    @ParameterizedTest(name = "database {index}")
    @MethodSource(DATABASES)
    void aUnitIsCountedAsAnUploadWouldFoldIt(String url) {
        for (String combined : List.of("SUM", "MEAN")) {
            Object[] options = {
                "--jdbc",
                url,
                "--query",
                VISITS,
                "--map=time=seen",
                "--map=unit=visitor",
                "--map=features=device",
                "--map=metrics=spent",
                "--map=unitReward=" + combined
            };
            JsonNode counted = dataset(certify(ArrayUtils.add(options, "--counts")));
            // The rows' canonical form has a row for each unit, which is cut to its day and counted here.
            String folded = content(dataset(certify(options)))
                    .lines()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .map(cells -> "%d,%s,%s,%s,%s,1\n"
                            .formatted(
                                    Long.parseLong(cells[2]) / 86_400 * 86_400,
                                    cells[4],
                                    cells[5],
                                    cells[9],
                                    cells[10]))
                    .collect(joining("", "time,action,reward,feature:device,metric:spent,count\n", ""));

            assertThat(counted.get("transitions").asInt()).isEqualTo(60);
            assertThat(content(counted))
                    .isEqualTo(content(API.post("datasets", folded).expect(201).json()));
            assertThat(counted.at("/parameters/countedUnit").asString()).isEqualTo("visitor");
            assertThat(counted.get("warnings").toString()).doesNotContain("could not look");
        }
    }

    @ParameterizedTest(name = "database {index}")
    @MethodSource(DATABASES)
    void whatCannotBeCountedOrOrderedIsRefused(String url) {
        String source = " from (" + VISITS + ") v";
        Map<List<String>, String> refusals = Map.of(
                List.of(VISITS, "--counts", "--map=unit=device"), "more than one action",
                List.of(VISITS, "--counts", "--map=unit=visitor", "--map=features=device"), "tie for the earliest",
                List.of(
                                "select nullif(visitor, 7) as visitor, action, reward" + source,
                                "--counts",
                                "--map=unit=visitor"),
                        "have no unit",
                List.of(
                                "select visitor, action, case when visit < 99 then spent end as reward" + source,
                                "--counts",
                                "--map=unit=visitor"),
                        "lack their reward",
                List.of(VISITS, "--counts", "--map=unit=visitor", "--map=where=spent > 0"), "Write that in the query",
                List.of(VISITS, "--counts", "--map=episode=visitor"), "is for single decisions",
                List.of(VISITS, "--counts", "--map=time=seen", "--map=outcomeWindow=1d"), "needs each row",
                List.of(VISITS, "--map=episode=visitor", "--map=state=device", "--map=episodeEnd=TERMINAL"),
                        "rows have no order",
                List.of("select action, reward, device as state, visit % 5 = 4 as terminal" + source),
                        "rows have no order");

        refusals.forEach((arguments, reason) -> assertThat(
                        certify(Stream.concat(Stream.of("--jdbc", url, "--query"), arguments.stream())
                                .toArray()))
                .satisfies(
                        run -> assertThat(run.err()).contains(reason),
                        run -> assertThat(run.exitCode()).isEqualTo(2)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgresql | select 'old' as action, 1 / (60000 - i) as reward from generate_series(1, 60000) i
            duckdb     | select 'old' as action, case when i < 400000 then 0 else error('broken') end as reward from range(500000) t(i)
            """)
    void aQueryThatFailsMidwayStoresNothing(String kind, String query) {
        long before = Node.shared().count("dataset");

        Cli run = certify(
                "--jdbc",
                Warehouse.urls().filter(url -> url.contains(kind)).findFirst().orElseThrow(),
                "--query",
                query);

        assertThat(run.err()).contains("The query failed, and nothing was stored.");
        assertThat(Node.shared().count("dataset")).isEqualTo(before);
    }

    @Test
    void noSecretIsPrintedOrKept() {
        String server = Postgres.urlWithPassword();
        for (List<String> arguments : List.of(
                List.of("--jdbc", "jdbc:unknown://me:s3cr%2At@127.0.0.1/db", "--query", "select 1"),
                List.of("--jdbc", "jdbc:postgresql://127.0.0.1:port/db?password=s3cr%2At", "--query", "select 1"),
                List.of("--jbdc", "jdbc:postgresql://127.0.0.1/db?password=s3cr%2At"),
                List.of("--jdbc", server + "&sslpassword=s3cr%2At", "--query", "select cast('s3cr*t' as integer)"))) {
            Cli run = certify(arguments.toArray());
            assertThat(run.exitCode()).isEqualTo(2);
            assertThat(run.err()).isNotBlank().doesNotContain("s3cr");
        }

        JsonNode kept =
                dataset(certify("--jdbc", server, "--query", VISITS + " where 'host=x password=s3cr' <> '<b>'"));

        assertThat(kept.toString())
                .contains("password=***")
                .doesNotContain("s3cr", StringUtils.substringAfter(server, "password="));
        assertThat(Site.of(API).page("/datasets/" + kept.get("id").asString()).toString())
                .contains("password=***", "&lt;b&gt;");
    }

    @Test
    void aDriverComesFromItsJar() throws Exception {
        Path jar = Path.of(DuckDBDriver.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());

        assertThat(dataset(certify("--jdbc", "jdbc:duckdb:", "--driver", jar, "--query", VISITS))
                        .get("transitions")
                        .asInt())
                .isEqualTo(100);
        assertThat(certify("--jdbc", "jdbc:duckdb:", "--driver", "absent.jar", "--query", VISITS)
                        .err())
                .contains("No such file: absent.jar");
        assertThat(certify("--jdbc", "jdbc:other:", "--query", VISITS).err()).contains("--driver");
    }

    @Test
    void aTrialThatBeganWithCountsOfUnitsGoesOnWithThem() {
        String trial = API.postJson(
                        "trials",
                        Map.of(
                                "baselinePolicyId",
                                API.upload("policies", "action\nold"),
                                "candidatePolicyId",
                                API.upload("policies", "action\nnew"),
                                "evenSplit",
                                true,
                                "rewardRange",
                                Map.of("min", 0, "max", 5)))
                .expect(201)
                .id();
        Cli first = Cli.run(
                "batch",
                "--trial",
                trial,
                "--jdbc",
                "jdbc:duckdb:",
                "--query",
                VISITS + " where visitor < 24",
                "--counts",
                "--map=unit=visitor");
        Cli second = Cli.run(
                "batch",
                "--trial",
                trial,
                "--jdbc",
                "jdbc:duckdb:",
                "--query",
                VISITS + " where visitor >= 24",
                "--json");

        assertThat(List.of(first.exitCode(), second.exitCode()))
                .as("%s %s", first, second)
                .containsOnly(3);
        assertThat(Api.JSON.readTree(second.out()).get("batches").findValuesAsString("datasetId").stream()
                        .map(id -> API.get("datasets/" + id)
                                .json()
                                .get("transitions")
                                .asInt()))
                .containsExactly(24, 36);
    }

    @Test
    void aPipeIsReadToItsEnd() {
        String log = "action,reward\nold,0\nnew,1\nnew,0.123\n";
        InputStream usual = System.in;
        System.setIn(new ByteArrayInputStream(log.getBytes(UTF_8)));
        try {
            assertThat(content(dataset(certify("--log", "-"))))
                    .isEqualTo(content(API.post("datasets", log).json()));
        } finally {
            System.setIn(usual);
        }
    }
}
