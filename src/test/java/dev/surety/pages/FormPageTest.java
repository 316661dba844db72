package dev.surety.pages;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.surety.support.Api;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.commons.lang3.StringUtils;
import org.awaitility.Awaitility;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class FormPageTest {
    private static final AtomicInteger TEAMS = new AtomicInteger();

    private final Api api = Secured.member("forms" + TEAMS.incrementAndGet(), "admin");
    private final Site site = Site.of(api);
    private final Map<String, Object> fields = Map.of(
            "log", new Site.Attachment("März 😀" + "x".repeat(240) + ".csv", Shop.log(300, 1)),
            "baseline", new Site.Attachment("live.csv", Shop.BASELINE),
            "discount", "0.7");

    @Test
    void aDryRunShowsTheReadingAndLeavesNothing() {
        long blobs = Secured.NODE.count("blob_chunk");
        Document page = Jsoup.parse(site.submit("/new", fields).expect(200).text());

        assertThat(page.select("#preview").text())
                .contains(
                        "März 😀",
                        "300 episodes",
                        "only conditional",
                        "with 95% confidence: a gain above 0",
                        "at a discount of 0.7",
                        "Certify");
        assertThat(page.select("#discount").val()).isEqualTo("0.7");
        assertThat(page.select("[id]").eachAttr("id"))
                .doesNotHaveDuplicates()
                .containsAll(page.select("label[for]").eachAttr("for"));
        assertThat(Secured.NODE.count("blob_chunk")).isEqualTo(blobs);
        nothingIsStored();
    }

    @Test
    void aRefusalAtAnyStageNamesItsCauseAndLeavesNothing() {
        Map<String, Map<String, Object>> cases = Map.of(
                "The log was refused, and nothing was stored. Choose a file.", Api.plus(fields, "log", null),
                "The baseline was refused, and nothing was stored. Line 2, column probability",
                        Api.plus(
                                fields,
                                "baseline",
                                new Site.Attachment("b", "state,action,probability\nnew,wait,lots\n")),
                "no row for state \"loyal\"",
                        Api.plus(fields, "baseline", new Site.Attachment("b", "state,action\nnew,wait\n")),
                "Discount factor: It must be a number", Api.plus(fields, "discount", "0,7"),
                "Discount factor: It is 7.0, and must be less", Api.plus(fields, "discount", "7"),
                "Margin: It must be a number", Api.plus(fields, "margin", "-0 05"),
                "possible reward: It needs both ends", Api.plus(fields, "rewardRange.min", "0"),
                "Lowest and highest possible reward: ",
                        Api.plus(fields, "rewardRange.min", "0", "rewardRange.max", "0.5"),
                "\"new\" must be a state and its probability", Api.plus(fields, "starts", "new"),
                "episodeEnd: It must be one of", Api.plus(fields, "log.episodeEnd", "SOON"));
        cases.forEach((cause, form) -> Stream.of(form, Api.plus(form, "certify", "true"))
                .forEach(sent -> {
                    Api.Answer answer = site.submit("/new", sent);
                    assertThat(answer.status()).as(cause).isIn(400, 422);
                    assertThat(Jsoup.parse(answer.text()).select("#preview").text())
                            .contains(cause)
                            .doesNotContain("Certify");
                }));
        nothingIsStored();
    }

    @Test
    void everyFieldReachesTheRequest() {
        Map<String, Object> blank = new HashMap<>();
        site.page("/new")
                .select("#form [name]:not([type=checkbox])")
                .forEach(field -> blank.put(field.attr("name"), ""));
        blank.putAll(fields);
        String job = site.submit(
                        "/new",
                        Api.plus(
                                blank,
                                "certify",
                                "true",
                                "candidate",
                                new Site.Attachment("mine.csv", "state;do\nnew;offer\nloyal;wait\n"),
                                "baseline",
                                new Site.Attachment("live.csv", Shop.BASELINE.replace("action", "do")),
                                "policy.action",
                                "do",
                                "log.propensity",
                                "-",
                                "rewardRange.min",
                                "-1",
                                "rewardRange.max",
                                "2",
                                "returnRange.min",
                                "-3",
                                "returnRange.max",
                                "7",
                                "confidence",
                                "0.9",
                                "margin",
                                "-0.1",
                                "check",
                                "WORST_CASE",
                                "starts",
                                "new = 0.75\r\n\r\nloyal=0.25",
                                "candidateSawData",
                                "false",
                                "loggerAdapted",
                                "true"))
                .expect(303)
                .header("Location");

        JsonNode request = api.await(StringUtils.substringAfterLast(job, "/")).get("request");
        Api.JSON
                .readTree("""
                {"discount": 0.7, "rewardRange": {"min": -1.0, "max": 2.0}, "returnRange": {"min": -3.0, "max": 7.0}, "confidence": 0.9,
                 "margin": -0.1, "check": "WORST_CASE", "initialDistribution": {"new": 0.75, "loyal": 0.25}, "candidateSawData": false,
                 "loggerAdapted": true, "loggedByBaseline": false}""")
                .forEachEntry((field, value) ->
                        assertThat(request.get(field)).as(field).isEqualTo(value));
        assertThat(api.get("policies/" + request.get("candidatePolicyId").asString())
                        .text())
                .contains("mine.csv");
        assertThat(api.get("datasets/" + request.get("datasetId").asString())
                        .json()
                        .at("/reading/ignoredColumns")
                        .toString())
                .contains("propensity");
    }

    @Test
    void theColumnsAndTheActionsAreChosenFromLists() {
        Map<String, Object> look =
                Map.of("look", "true", "log", new Site.Attachment("ab", "time,<b>arm,won\n1,old,no\n2,new,yes\n"));

        Document first = Jsoup.parse(site.submit("/new", look).expect(200).text());
        Map<String, Object> chosen =
                Api.plus(look, "role.0", "unused:time", "role.1", "action:<b>arm", "role.2", "reward:won");
        Document second = Jsoup.parse(site.submit("/new", chosen).expect(200).text());

        assertThat(first.select("#file-columns tbody tr").eachText().get(1))
                .startsWith("<b>arm")
                .contains("old", "new");
        assertThat(first.select("#file-columns option[selected]").eachAttr("value"))
                .containsExactly("time:time", "unused:", "unused:");
        assertThat(first.select("#preview").text()).isEmpty();
        assertThat(second.select("#file-columns option[selected]").eachAttr("value"))
                .containsExactly("unused:time", "action:<b>arm", "reward:won");
        assertThat(second.select("#baselinePolicy option").eachText()).contains("Always new", "Always old");

        assertThat(site.submit(
                                "/new",
                                Api.plus(
                                        chosen,
                                        "look",
                                        null,
                                        "baselinePolicy",
                                        "always:old",
                                        "split",
                                        "even",
                                        "logger",
                                        new Site.Attachment("logger", "action\nold")))
                        .expect(422)
                        .text())
                .contains(
                        "How were the actions chosen? This already defines the logging policy. Leave out “The logging policy”");
        nothingIsStored();
    }

    @Test
    void buildsStatesFromColumnsAndBins() {
        Api.Answer answer = site.submit(
                "/new",
                Map.of(
                        "log",
                        new Site.Attachment("log", "tier;age;action;reward\ngold;25;call;1,5\ngold;40;wait;0\n"),
                        "baseline",
                        new Site.Attachment("live", "state,action\ngold|<30,wait\ngold|30-50,wait\n"),
                        "log.state",
                        "tier, age",
                        "log.bins",
                        "age:30,50",
                        "log.decimal",
                        "COMMA",
                        "discount",
                        "0"));

        assertThat(Jsoup.parse(answer.expect(200).text()).select("#preview").text())
                .contains("gold|<30 call 1.5", "age:30,50");
    }

    @Test
    void aLogWithoutEpisodesIsTakenOnlyAsSingleDecisions() {
        Map<String, Object> rows = Api.plus(
                fields, "log", new Site.Attachment("log", "user,state,action,reward\n1,new,wait,0\n1,loyal,wait,1\n"));

        assertThat(site.submit("/new", Api.plus(rows, "certify", "true"))
                        .expect(422)
                        .text())
                .contains("No later reward can count");
        site.submit("/new", Api.plus(rows, "discount", "0")).expect(200);
        site.submit("/new", Api.plus(rows, "log.episode", "user", "log.episodeEnd", "TERMINAL"))
                .expect(200);
    }

    @Test
    void aDryRunWarnsOfWhatWouldWasteTheData() {
        Function<Map<String, Object>, String> notices =
                form -> Jsoup.parse(site.submit("/new", form).expect(200).text())
                        .select(".notice")
                        .text();

        assertThat(notices.apply(fields)).doesNotContain("never shows", "REPLAY");
        assertThat(notices.apply(Api.plus(
                        fields, "baseline", new Site.Attachment("live", Shop.BASELINE.replace("wait", "None")))))
                .contains("never shows \"None\"", "\"wait\"");
        String cohort = IntStream.range(0, 200)
                .mapToObj(row -> row / 10 + "," + row % 10 + ",new,wait,0," + row % 10 / 9)
                .collect(joining("\n", "episode,time,state,action,reward,terminal\n", ""));
        assertThat(notices.apply(Api.plus(fields, "log", new Site.Attachment("log", cohort), "loggerAdapted", "true")))
                .contains("REPLAY and FLOW can prove little", "all start early");
        String cutOff = cohort.replaceAll("(?m),1$", ",0");
        assertThat(notices.apply(Api.plus(fields, "log", new Site.Attachment("log", cutOff), "loggerAdapted", "true")))
                .contains("REPLAY needs far less data", "declare initialDistribution");
        assertThat(notices.apply(Api.plus(fields, "log", new Site.Attachment("log", cohort))))
                .doesNotContain("REPLAY");
    }

    @Test
    void manyFormsAtOnceLeaveConnectionsForTheGate() throws Exception {
        HikariDataSource pool = Secured.NODE.context().getBean(DataSource.class).unwrap(HikariDataSource.class);
        ExecutorService people = Executors.newCachedThreadPool();
        // The lock holds each submission inside its transaction for as long as the test needs.
        try (Connection lock = pool.getConnection();
                Statement sql = lock.createStatement()) {
            lock.setAutoCommit(false);
            sql.execute("lock table blob_chunk");
            List<Future<Api.Answer>> answers = Stream.generate(() -> people.submit(() -> site.submit("/new", fields)))
                    .limit(pool.getMaximumPoolSize())
                    .toList();
            Awaitility.await()
                    .during(Duration.ofSeconds(2))
                    .atMost(Duration.ofSeconds(20))
                    .until(
                            () -> pool.getHikariPoolMXBean().getActiveConnections(),
                            active -> active >= 4 && active < 10);
            lock.rollback();
            for (Future<Api.Answer> answer : answers) {
                answer.get().expect(200);
            }
        } finally {
            people.shutdown();
        }
    }

    private void nothingIsStored() {
        for (String list : List.of("datasets", "policies", "certifications")) {
            assertThat(api.get(list).json().get("items")).as(list).isEmpty();
        }
        assertThat(api.get("audit").json().findValuesAsString("action")).containsOnly("KEY_CREATED");
    }
}
