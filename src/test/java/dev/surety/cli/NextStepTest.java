package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.certification.CertificateBody;
import dev.surety.internal.json.StoredJson;
import dev.surety.support.Api;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Site;
import dev.surety.support.Tables;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What a user is told, and can do next, after the small mishaps of a first try. */
class NextStepTest {
    private static final Api API = Node.shared().api();
    private static final Map<String, Object> UNIT = Map.of("min", 0, "max", 1);

    @TempDir
    Path folder;

    /** Returns an even test in which so many of each arm's users convert, in two regions. */
    private static String counts(String arm, int users, int oldSales, int newSales) {
        return Stream.of("north", "south")
                .map(region -> "%s,old,1,%d\n%1$s,old,0,%d\n%1$s,%s,1,%d\n%1$s,%4$s,0,%d\n"
                        .formatted(region, oldSales, users - oldSales, arm, newSales, users - newSales))
                .collect(joining("", "region,action,reward,count\n", ""));
    }

    private static JsonNode certify(String query, String log, String arm, Object... fields) {
        return API.certify(Api.plus(request(query, log, arm), fields));
    }

    private static Map<String, Object> request(String query, String log, String arm) {
        return Map.of(
                "datasetId", API.upload("datasets" + query, log),
                "baselinePolicyId", API.upload("policies", "action\nold\n"),
                "candidatePolicyId", API.upload("policies", "action\n" + arm + "\n"),
                "rewardRange", UNIT);
    }

    private static String adviceOf(JsonNode job) {
        return job.at("/certificate/advice/summary").asString();
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void everyFileThatUploadsToTheCertifiedPolicyPassesTheGate() throws IOException {
        Path live = file("live.csv", "action\nold\n");
        Path saved = folder.resolve("saved.csv");
        Cli.run(
                "certify",
                "--log",
                file("log.csv", counts("spelt", 1000, 300, 500)),
                "--baseline",
                live,
                "--candidate-action",
                "spelt",
                "--even-split",
                "--reward-range",
                "0,1",
                "--policy-out",
                saved);

        assertThat(List.of(
                        saved, file("typed.csv", "action\r\nspelt"), file("typed.json", "[{\"action\": \"spelt\"}]")))
                .allMatch(policy ->
                        Cli.run("gate", "--policy", policy, "--baseline", live).exitCode() == 0);
        assertThat(Cli.run(
                                "gate",
                                "--policy",
                                file("new.csv", "arm\nspelt"),
                                "--baseline",
                                file("old.csv", "arm\nold"),
                                "--policy-map",
                                "action=arm")
                        .out())
                .startsWith("ALLOW");
        assertThat(List.of(file("other.csv", "action\nspelled\n"), file("broken.csv", "no policy")))
                .allMatch(policy ->
                        Cli.run("gate", "--policy", policy, "--baseline", live).exitCode() == 1);
    }

    @Test
    void aRejectSaysThatItSavedTheBaseline() throws IOException {
        Path saved = folder.resolve("saved.csv");
        Cli run = Cli.run(
                "certify",
                "--log",
                file("log.csv", counts("equal", 100, 30, 30)),
                "--baseline-action",
                "old",
                "--candidate-action",
                "equal",
                "--reward-range",
                "0,1",
                "--policy-out",
                saved);

        assertThat(run.err()).contains(saved + " holds the baseline");
        assertThat(saved).content().contains("old").doesNotContain("equal");
    }

    @Test
    void anAcceptOnAFilteredLogSaysWhomItIsAbout() {
        JsonNode job =
                certify("?where=region+%3D+'north'", counts("local", 1000, 300, 500), "local", "evenSplit", true);
        String id = job.get("id").asString();
        String sentence = "Only where region = 'north': with 95% confidence";

        assertThat(job.at("/certificate/reason").asString()).startsWith(sentence);
        assertThat(Site.of(API).page("/certifications/" + id).select(".reason").text())
                .containsOnlyOnce("Only where")
                .startsWith(sentence);
        assertThat(Cli.verify(API, id, folder).out()).startsWith("SOUND").contains(sentence);
        // An earlier release signed the sentence without the filter.
        ObjectNode released = ((ObjectNode) job.get("certificate")).put("reason", "With 95% confidence, it is better.");
        assertThat(StoredJson.read(released.toString(), CertificateBody.class).scopedReason())
                .isEqualTo("Only where region = 'north': With 95% confidence, it is better.");
    }

    @Test
    void aNearMissIsToldASizeThatDoesProveItsGain() {
        String advice = adviceOf(certify("", counts("near", 10_000, 3000, 3065), "near", "evenSplit", true));
        int users = Integer.parseInt(StringUtils.substringBetween(advice, "would take at least ", " ")
                        .replace(",", ""))
                / 4;

        assertThat(advice).contains("If the gain is real", "A trial").doesNotContain("state the split");
        assertThat(users).isBetween(50_000, 100_000);
        assertThat(certify("", counts("near", users, users * 3 / 10, (int) (users * 0.3065)), "near", "evenSplit", true)
                        .at("/certificate/verdict")
                        .asString())
                .isEqualTo("ACCEPT");
    }

    @Test
    void aTwoArmTestIsToldOfNoOtherActionsAndALogWithoutPropensitiesOfItsSplit() {
        assertThat(adviceOf(certify("", counts("flat", 1000, 300, 285), "flat", "evenSplit", true)))
                .contains("Even if the true gain were as large as", "A trial")
                .doesNotContain("seldom");
        assertThat(adviceOf(certify("", counts("bad", 1000, 300, 200), "bad", "evenSplit", true)))
                .endsWith("try another candidate.");
        assertThat(adviceOf(certify("", counts("unsaid", 1000, 300, 315), "unsaid")))
                .contains("state the split with evenSplit");
    }

    @Test
    void theFirstCustomersOfTheExampleAreToldASizeAndWhatIsLoggedLeast() {
        String log = Tables.read(Path.of("examples/retention/log.csv"));
        Set<String> customers = new HashSet<>();
        String first = log.lines()
                .takeWhile(line -> !customers.add(StringUtils.substringBefore(line, ",")) || customers.size() <= 51)
                .collect(joining("\n"));
        JsonNode advice = API.certify(Map.of(
                        "datasetId",
                        API.upload("datasets?episode=customer&step=month", first),
                        "baselinePolicyId",
                        API.upload("policies", Tables.read(Path.of("examples/retention/baseline.csv"))),
                        "discount",
                        0.9,
                        "rewardRange",
                        UNIT))
                .at("/certificate/advice");

        assertThat(advice.get("summary").asString())
                .containsPattern("[\\d,]+ decisions")
                .contains("A trial")
                .doesNotContain("would not prove");
        assertThat(advice.get("lacking").findValuesAsString("visits").stream()
                        .map(Long::valueOf)
                        .toList())
                .hasSizeGreaterThan(1)
                .isSorted();
    }

    @Test
    void aLongFilterIsTakenAndOneThatIsTooLongIsAProblem() {
        IntFunction<String> filter = values -> "datasets?dryRun=true&where="
                + URLEncoder.encode(
                        IntStream.range(0, values)
                                .mapToObj(i -> "'région " + i + "'")
                                .collect(joining(", ", "region in ('north', ", ")")),
                        UTF_8);
        String chain = IntStream.rangeClosed(0, 201).mapToObj(i -> "age = " + i).collect(joining(" or "));

        API.post(filter.apply(700), counts("long", 10, 3, 3)).expect(200);
        assertThat(API.post(filter.apply(2800), "")
                        .expect(400)
                        .json()
                        .get("detail")
                        .asString())
                .contains("shorten its expressions");
        assertThat(API.post("policies", "when,action\n" + chain + ",new\nelse,old\n")
                        .expect(422)
                        .text())
                .contains("more than 200", "use in");
    }

    @Test
    void aUnitsSumIsToldOfTheMeanAndASwitchbackOfItsUnit() {
        IntFunction<String> switching = rows -> IntStream.range(0, 400)
                .mapToObj(row -> "%d,%d,%s,%d"
                        .formatted(
                                row,
                                row / rows,
                                new SplittableRandom(row / rows).nextBoolean() ? "old" : "back",
                                row % 2))
                .collect(joining("\n", "time,hour,action,reward\n", "\n"));
        Map<String, Object> summed = request("?unit=hour", switching.apply(20), "back");

        assertThat(API.post("datasets", switching.apply(20))
                        .json()
                        .get("warnings")
                        .toString())
                .contains("switchback", "?unit=");
        assertThat(API.post("datasets", switching.apply(1)).text()).doesNotContain("switchback");
        assertThat(API.postJson("certifications", summed).expect(422).text()).contains("sum to 10", "?unitReward=MEAN");
        API.certify(request("?unit=hour&unitReward=MEAN", switching.apply(20), "back"));
    }

    @Test
    void rulesThatWereDownloadedForASpreadsheetAreWarnedOfTheirApostrophe() {
        String download = API.get("policies/" + API.upload("policies", "when,action\nspent > 100,-10%\n,none\n")
                        + "/download?format=csv")
                .expect(200)
                .text();

        assertThat(API.post("policies", download).json().get("warnings").toString())
                .contains("'-10%", "guards a spreadsheet download");
    }
}
