package dev.surety.pages;

import static dev.surety.support.Api.plus;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Submission;
import dev.surety.support.Api;
import dev.surety.support.Secured;
import dev.surety.support.Site;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Ordinary slips in the form must be caught before they change a verdict, and nothing that was chosen may be lost. */
class FormSlipsTest {
    private static final AtomicInteger TEAMS = new AtomicInteger();

    /** B sells more than A, and doubles the churn. */
    private static final String LOG = IntStream.range(0, 4000)
            .mapToObj(i -> "%s,%d,%d,%s"
                    .formatted(
                            i % 2 == 0 ? "A" : "B",
                            i / 2 % 10 < 3 + i % 2 ? 1 : 0,
                            i / 20 % 20 < 2 + 2 * (i % 2) ? 1 : 0,
                            i % 6 < 2 ? "gold" : "free"))
            .collect(joining("\n", "variant,sold,churn,tier\n", "\n"));

    private final Api api = Secured.member("slips" + TEAMS.incrementAndGet(), "admin");
    private final Site site = Site.of(api);
    private final Map<String, Object> test = Map.of(
            "kind",
            "test",
            "log",
            new Site.Attachment("test.csv", LOG),
            "role.0",
            "action:variant",
            "role.1",
            "reward:sold",
            "split",
            "even",
            "baselinePolicy",
            "always:A",
            "rewardRange.min",
            "0",
            "rewardRange.max",
            "1");
    private final Map<String, Object> guarded = plus(
            test,
            "guardrail0.metric",
            "churn",
            "guardrail0.direction",
            "rise",
            "guardrail0.most",
            "10%",
            "guardrail0.min",
            "0",
            "guardrail0.max",
            "1");

    private Document answer(Map<String, Object> form) {
        return Jsoup.parse(site.submit("/new", form).text());
    }

    private String refusal(Map<String, Object> form) {
        return answer(form).select("#preview [role=alert]").text();
    }

    private JsonNode certify(Map<String, Object> form) {
        return api.get(site.submit("/new", plus(form, "certify", "true"))
                                .expect(303)
                                .header("Location")
                                .substring(1) + "?wait=600")
                .json();
    }

    /** Returns what a browser would send of a page's form. */
    private static Map<String, Object> sent(Document page) {
        Map<String, Object> fields = new HashMap<>();
        page.expectForm("#form").formData().forEach(field -> fields.put(field.key(), field.value()));
        return fields;
    }

    @Test
    void aTestOfTwoArmsAsksAboutTheOtherAndSaysTheQuestionBack() {
        assertThat(answer(guarded).select("#question li").eachText())
                .containsExactly(
                        "Does \"always B\" do better than \"always A\", which runs today?",
                        "More \"sold\" is better. It is counted for each decision by itself.",
                        "An ACCEPT needs this proved with 95% confidence: a gain above 0.",
                        "Also, \"churn\" may rise by at most 10% of today's level. Its values can only lie from 0 to 1.",
                        "Each decision was drawn at random from the 2 actions, with equal chances.",
                        "One decision's reward can only lie from 0 to 1.");
        assertThat(answer(test).select("#first-rows tbody tr").eachText())
                .startsWith("A 1 1 gold", "B 1 1 gold", "A 1 1 free");
        assertThat(certify(test).at("/certificate/verdict").asString()).isEqualTo("ACCEPT");
        assertThat(certify(guarded).at("/certificate/guardrails/0/holds").asBoolean(true))
                .isFalse();
    }

    @Test
    void eachSlipIsRefusedWithItsCause() {
        api.postJson(
                        "standards",
                        Map.of("name", "launch", "rewardRange", Submission.UNIT, "columns", Map.of("reward", "churn")))
                .expect(201);

        Map.of(
                        "How were the actions chosen?",
                        plus(test, "split", null),
                        "No column holds the chances",
                        plus(test, "split", "column"),
                        "Guardrail 1 is half filled in",
                        plus(guarded, "guardrail0.direction", ""),
                        "Guardrail 2 is half filled in",
                        plus(guarded, "guardrail1.max", "1"),
                        "only one end of its range",
                        plus(guarded, "guardrail0.min", ""),
                        "the same as the baseline",
                        plus(test, "candidatePolicy", "always:A"),
                        "where the standard has \"churn\"",
                        plus(test, "standard", "launch"),
                        "needs the column that says which policy ran",
                        plus(test, "kind", "rollout"),
                        "the column that names the customer",
                        plus(test, "kind", "repeated"))
                .forEach((cause, form) ->
                        assertThat(refusal(form)).contains(cause).doesNotContainPattern("\\?\\w+="));
        assertThat(answer(plus(guarded, "guardrail0.min", "", "guardrail0.max", ""))
                        .select("#preview .notice")
                        .text())
                .contains("possible value of \"churn\"");
    }

    @Test
    void aFieldThatTheKindOfLogHidesIsKeptAndDoesNotCount() {
        Document page = answer(plus(test, "horizon", "12"));

        assertThat(page.select("#question").text()).contains("for each decision by itself");
        assertThat(page.select("#horizon").val()).isEqualTo("12");
    }

    @Test
    void aStraySpellingAndBlankOutcomesEachGetABoxThatMendsThem() {
        for (String log : List.of(LOG + "b,1,0,gold\n", LOG.replace(",0,0,", ",,0,"))) {
            Map<String, Object> form = plus(test, "log", new Site.Attachment("test.csv", log));
            Document refused = answer(form);
            Element box = refused.expectFirst("#mends input");

            assertThat(refused.select("#preview [role=alert] li"))
                    .singleElement()
                    .extracting(Element::text)
                    .asString()
                    .containsAnyOf("differ only by case", "and more, column sold");
            assertThat(certify(plus(form, box.attr("name"), box.val()))
                            .at("/certificate/verdict")
                            .asString())
                    .isEqualTo("ACCEPT");
        }
    }

    @Test
    void aPlainTestGetsNoWarningAndARowOfTotalsOrARepeatedUserDoes() {
        Function<String, String> warnings = log -> api.post("datasets?action=variant&reward=sold", log)
                .json()
                .get("warnings")
                .toString();

        assertThat(warnings.apply(LOG)).isEqualTo("[]");
        assertThat(warnings.apply(LOG + "Total,1400,600,\n")).contains("adds up the others");
        assertThat(warnings.apply("user_id,variant,sold\n1,A,0\n1,B,1\n")).contains("If rows belong together");
    }

    @Test
    void aMonthlyLogIsAskedWhyItsRowsStop() {
        Map<String, Object> monthly = plus(
                test,
                "kind",
                "repeated",
                "horizon",
                "2",
                "log",
                new Site.Attachment("months.csv", "variant,sold,episode,step,state\nA,0,c,1,s\nB,1,c,2,s\n"));

        assertThat(refusal(monthly)).contains("“Why do an episode's rows stop?” to “Only the logging stopped”");
        assertThat(answer(plus(monthly, "log.episodeEnd", "TRUNCATED"))
                        .select("#preview")
                        .text())
                .contains("2 decisions in 1 episode");
    }

    @Test
    void aComputedColumnIsListedAndABaselineMayUseTheLogsHeaders() {
        Document page = answer(plus(
                test,
                "log.compute",
                "kept: 1 - churn",
                "role.3",
                "state:tier",
                "baselinePolicy",
                "file",
                "baseline",
                new Site.Attachment("live.csv", "Tier,Variant\ngold,B\nfree,A\n")));

        assertThat(page.select("#file-columns option[value='reward:kept']")).hasSize(1);
        assertThat(page.select("#preview").text()).contains("state from Tier", "Certify");
    }

    @Test
    void aFileThatCannotBeReadLosesNoChoice() {
        Map<String, Object> chosen = plus(test, "candidatePolicy", "always:B");

        assertThat(sent(answer(plus(chosen, "log", new Site.Attachment("empty.csv", "")))))
                .containsAllEntriesOf(plus(chosen, "log", null).entrySet().stream()
                        .filter(field -> field.getValue() != null)
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    @Test
    void aCertificatesQuestionCanBeChangedAndAskedAgain() {
        JsonNode first = certify(
                plus(guarded, "candidatePolicy", "always:B", "name", "spring", "confidence", "0.9", "budget", "2"));
        Map<String, Object> form =
                sent(site.page(site.page("/certifications/" + first.get("id").asString())
                        .select("#again")
                        .attr("href")));
        Function<JsonNode, JsonNode> question = job ->
                ((ObjectNode) job.get("request")).deepCopy().without(List.of("baselinePolicyId", "candidatePolicyId"));

        assertThat(refusal(form)).isEmpty();
        assertThat(question.apply(certify(form))).isEqualTo(question.apply(first));
        assertThat(certify(plus(form, "guardrail0.most", "500%"))
                        .at("/certificate/verdict")
                        .asString())
                .isEqualTo("ACCEPT");
        assertThat(refusal(plus(form, "log.where", "tier = 'gold'"))).contains("Choose its file again");
    }
}
