package dev.surety.pages;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.support.Api;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class CertificatePageTest {
    private static final AtomicInteger TEAMS = new AtomicInteger();

    private final Api api = Secured.member("pages" + TEAMS.incrementAndGet(), "write");
    private final Site site = Site.of(api);
    private final Map<String, Object> request = Shop.request(api, 1500, 1);

    @Test
    void showsTheVerdictFirstAndNeverRoundsABoundInItsFavour() {
        JsonNode job = api.certify(request);
        JsonNode certificate = job.get("certificate");
        Document page = pageOf(job);

        assertThat(page.select("main").text())
                .startsWith("ACCEPT " + certificate.get("reason").asString());
        double bound = certificate.at("/improvement/lowerBound").asDouble();
        assertThat(Double.parseDouble(page.select(".bound .strong").text().replace("at least ", "")))
                .isBetween(bound - 1e-3, bound);
        double loss = certificate.get("lossBound").asDouble();
        assertThat(Double.parseDouble(page.select(".figures b").last().text())).isBetween(loss, loss + 1e-3);
        assertThat(page.select("#assumptions").text())
                .contains(certificate.get("assumptions").findValuesAsString("text"));
        assertThat(page.select(".notice, #advice")).isEmpty();
        assertThat(page.select("a[href], link[href], [src]"))
                .hasSizeGreaterThan(15)
                .allSatisfy(link -> {
                    String target = link.hasAttr("src") ? link.attr("src") : link.attr("href");
                    assertThat(target.equals("#main") || site.api().get(target).status() < 400)
                            .as(target)
                            .isTrue();
                });
    }

    @Test
    void theDataBehindAChangeIsTheLogsOwn() {
        String candidate =
                api.upload("policies", "state,action,probability\nnew,offer,0.75\nnew,wait,0.25\nloyal,wait,1\n");
        Document page = pageOf(api.certify(Api.plus(request, "candidatePolicyId", candidate)));

        List<String[]> rows = Shop.log(1500, 1)
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        List<String[]> offers = rows.stream()
                .filter(row -> row[2].equals("new") && row[3].equals("offer"))
                .toList();
        assertThat(page.select(".change caption bdi").eachText()).containsExactly("new");
        List<String> shown = page.select(".change tbody tr").first().children().eachText();
        assertThat(shown).startsWith("offer", "0%", "75%", String.format(Locale.ROOT, "%,d", offers.size()));
        assertThat(Double.parseDouble(shown.get(4)))
                .isCloseTo(
                        offers.stream()
                                .mapToDouble(row -> Double.parseDouble(row[4]))
                                .average()
                                .orElseThrow(),
                        within(1e-4));
        double share = 75.0
                * (double) rows.stream().filter(row -> row[2].equals("new")).count()
                / rows.size();
        assertThat(Double.parseDouble(
                        StringUtils.substringBetween(page.select("#changes").text(), "situations, ", "%")))
                .isCloseTo(share, within(0.05));
    }

    @Test
    void whatWeakensAnAcceptStandsBesideIt() {
        JsonNode first = api.certify(request);
        Document conditional = pageOf(api.certify(Api.plus(request, "rewardRange", null, "method", "ROBUST")));

        assertThat(conditional.select("#verdict .notice").text()).contains("Conditional guarantee");
        assertThat(pageOf(first).select("#verdict .notice").text())
                .as("a later test counts too")
                .contains("tested more than once", "10%");
    }

    @ParameterizedTest
    @CsvSource({
        "margin, 0, offer, ",
        "margin, -50, wait, May be worse",
        "confidence, 0.5, offer, Low confidence",
        "baselineReturn, 0.1, offer, Conditional"
    })
    void anAcceptIsGreenOnlyIfTheGateWouldAllowIt(String field, double value, String action, String caveat) {
        String candidate = api.upload(
                "policies", "state,action\nnew," + action + "\nloyal," + (action.equals("offer") ? "wait" : "offer"));
        JsonNode job =
                api.certify(Api.plus(request, "candidatePolicyId", candidate, "candidateSawData", false, field, value));
        String answer = api.get(
                        "gate?policy=" + job.at("/certificate/policySha256").asString() + "&baseline="
                                + job.at("/certificate/baselineSha256").asString())
                .text();

        assertThat(answer).contains(caveat == null ? "ALLOW" : "DENY");
        for (Document page : List.of(pageOf(job), site.page("/certifications"))) {
            assertThat(page.select(caveat == null ? ".good" : ".weak").text())
                    .startsWith(caveat == null ? "ACCEPT" : "Weak ACCEPT");
            assertThat(page.select(caveat == null ? ".weak" : ".good")).isEmpty();
            assertThat(page.text()).contains(requireNonNullElse(caveat, "ACCEPT"));
        }
    }

    @Test
    void revokingOneOfTwoEqualAcceptsPointsToTheOther() {
        JsonNode first = api.certify(request);
        JsonNode second = api.certify(request);
        assertThat(pageOf(first).select("#revoke .notice a").attr("href"))
                .endsWith(second.get("id").asString());
        api.postJson("certifications/" + first.get("id").asString() + "/revoke", Map.of("reason", "A bad log."))
                .expect(200);

        assertThat(pageOf(first).select("#gate").text()).contains("says DENY", "rests on the same rows");
        assertThat(pageOf(first).select("#gate a").attr("href"))
                .endsWith(second.get("id").asString());
        assertThat(pageOf(second).select("#verdict .notice a").attr("href"))
                .endsWith(first.get("id").asString());
    }

    @Test
    void aPolicysWarningsAndAStateWithoutDecisionsAreShown() {
        String baseline = api.upload("policies", "state,action,probability\nnew,wait,0.9999\nloyal,wait,1\n");
        assertThat(pageOf(api.certify(Api.plus(request, "baselinePolicyId", baseline)))
                        .select("#verdict .notice")
                        .text())
                .contains("baseline", "rescaled");

        String counts = api.upload(
                "datasets", "state,action,reward,next_state,terminal,count\ns,a,1,cliff,0,900\ns,b,1,s,0,100\n");
        assertThat(site.page("/datasets/" + counts).select("#coverage").text())
                .contains("the log lacks 2", "cliff 0 visits");
    }

    @Test
    void rowsForAModelsTerminalStatesAreNoChange() {
        Document page = pageOf(api.certify(Map.of(
                "modelId",
                api.upload("models", "state,action,next_state,probability,reward\ns,a,e,1,0\ns,b,e,1,1\n"),
                "baselinePolicyId",
                api.upload("policies", "state,action\ns,a\ne,a\n"),
                "candidatePolicyId",
                api.upload("policies", "state,action\ns,b\ne,b\n"),
                "discount",
                0.9,
                "uncertainty",
                Map.of("error", 0))));

        assertThat(page.select("#changes").text()).contains("1 of 1 state.");
        assertThat(page.text()).doesNotContain("% confidence");
    }

    @Test
    void aRevokedAcceptLooksLikeOneNowhere() {
        JsonNode job = api.certify(request);
        String path = "/certifications/" + job.get("id").asString();
        site.submit(path + "/revoke", Map.of("reason", " ")).expect(422);
        assertThat(site.submit(path + "/revoke", Map.of("reason", "Refunds, twice – naïve."))
                        .expect(303)
                        .header("Location"))
                .isEqualTo(path);

        assertThat(pageOf(job).select("main").text())
                .startsWith("Revoked Refunds, twice – naïve.")
                .doesNotContain("Certified policy");
        for (String other : List.of(
                path,
                "/certifications",
                "/datasets/" + request.get("datasetId"),
                "/policies/" + job.at("/certificate/policyId").asString())) {
            assertThat(site.page(other).select(".good")).as(other).isEmpty();
            assertThat(site.page(other).select(".idle").text()).as(other).contains("Revoked");
        }
    }

    @Test
    void showsAModelsCertificateAndAShadowPolicy() {
        Document page = pageOf(api.certify(Map.of(
                "modelId",
                api.upload(
                        "models",
                        "state,action,next_state,probability,reward\nok,run,ok,0.8,1\nok,run,worn,0.2,1\nworn,run,worn,1,0.2\nworn,fix,ok,1,0\n"),
                "baselinePolicyId",
                api.upload("policies", "state,action\nok,run\nworn,run\nunknown,run\n"),
                "discount",
                0.9,
                "method",
                "AUGMENTED_ROBUST",
                "uncertainty",
                Map.of("error", 0.05))));

        assertThat(page.select("#changes").text())
                .contains("shadow", "1 of 2 states", "fix 0% 100%")
                .doesNotContain("logged");
        assertThat(page.select("#downloads").text()).contains("Shadow model");
    }

    @Test
    void theVerdictNeverWaitsForALargeLog() {
        String path = "/certifications/" + api.certify(request).get("id").asString();
        // The size of a log is judged from this figure.
        LongConsumer grow = moves -> Secured.NODE
                .jdbc()
                .sql("update dataset set moves = ? where id = ?::uuid")
                .params(moves, request.get("datasetId"))
                .update();

        grow.accept(1L << 40);
        assertThat(site.page(path + "?patient=true").select("main").text())
                .startsWith("ACCEPT")
                .contains("-Xmx");
        grow.accept(2_000_000);
        assertThat(site.page(path).select("#changes a").attr("href")).startsWith("?patient=true");
        assertThat(site.page("/datasets/" + request.get("datasetId")).select(".coverage"))
                .isEmpty();
        assertThat(site.page(path + "?patient=true").select(".change")).isNotEmpty();
        assertThat(site.page(path).select(".change")).as("once it is known").isNotEmpty();
    }

    @Test
    void aJobWithoutACertificateSaysWhy() {
        JsonNode job = api.certify(request);
        Consumer<String> become = state -> Secured.NODE
                .jdbc()
                .sql("update certification set " + state + " where id = ?::uuid")
                .param(job.get("id").asString())
                .update();

        become.accept("status = 'FAILED', failure = 'Out of <time>.'");
        assertThat(pageOf(job).select("main").text()).startsWith("Failed Out of <time>.");
        become.accept("status = 'RUNNING', failure = null, progress = 0.4");
        assertThat(pageOf(job).select("progress").attr("value")).isEqualTo("0.4");
        site.submit("/certifications/" + job.get("id").asString() + "/cancel", Map.of("sure", ""))
                .expect(303);
        assertThat(pageOf(job).select("h1").text()).isEqualTo("Cancelled");
    }

    @Test
    void theListKeepsItsFiltersFromPageToPage() {
        List<String> ids = Stream.of(9, 0, 8, 7)
                .map(margin -> "/certifications/"
                        + api.certify(Api.plus(request, "margin", margin))
                                .get("id")
                                .asString())
                .toList();
        List<String> seen = new ArrayList<>();
        for (String query = "?verdict=REJECT&status=&policy=&limit=1"; !query.isEmpty(); ) {
            Document page = site.page("/certifications" + query);
            seen.addAll(page.select(".badge").eachAttr("href"));
            query = page.select("[rel=next]").attr("href");
        }
        assertThat(seen).containsExactly(ids.get(3), ids.get(2), ids.get(0));

        String again = api.upload("policies", Shop.BASELINE);
        assertThat(site.page("/policies/" + again).select(".badge").eachAttr("href"))
                .as("a history goes by digest")
                .containsExactlyInAnyOrderElementsOf(ids);
        assertThat(site.api().get("/certifications?verdict=MAYBE").expect(400).text())
                .contains("<h1>", "ACCEPT, REJECT");
    }

    private Document pageOf(JsonNode job) {
        return site.page("/certifications/" + job.get("id").asString());
    }
}
