package dev.surety.certification;

import static dev.surety.bench.GuardrailBenchmark.LEFT;
import static dev.surety.bench.GuardrailBenchmark.UNIT;
import static dev.surety.support.Api.plus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.GuardrailBenchmark;
import dev.surety.bench.Offers;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.support.Api;
import dev.surety.support.Chance;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class GuardrailTest {
    private static final Rules OLD = Rules.always("old");
    private static final Rules NEW = Rules.always("new");

    @TempDir
    Path folder;

    @Test
    @Tag("simulation")
    void oneGuardrailJustPastItsMarginStopsAllButTheRisk() {
        assertThat(GuardrailBenchmark.accepts(150, 3000, true, 0.2)).isBetween(8L, (long) Chance.mostMisses(150, 0.2));
    }

    @Test
    void aGuardrailsBoundIsThatOfTheSameCheckOnAReward() {
        LogFiles.Uploaded log = GuardrailBenchmark.arms(20_000, 1, -1);
        double[] kept = IntStream.range(0, 20_000)
                .mapToDouble(log.extras().metrics().get("kept")::number)
                .toArray();

        Cases.Result guarded =
                Cases.certify(log, OLD, NEW, "evenSplit", true, "guardrails", GuardrailBenchmark.three());
        Cases.Result alone = Cases.certify(
                new LogFiles.Uploaded(
                        log.log().withReward(kept), List.of(), log.extras(), log.shape(), log.parameters()),
                OLD,
                NEW,
                "evenSplit",
                true,
                "margin",
                -0.02);

        assertThat(guarded.certificate().reason()).endsWith("all its 3 guardrails hold.");
        assertThat(guarded.guardrails().get(0).lowerBound()).isEqualTo(alone.bound());
        assertThat(guarded.guardrails())
                .allSatisfy(each -> assertThat(each.estimate()).isCloseTo(0.05, within(0.025)));
    }

    @Test
    void aCandidateThatSawTheDataSharesTheRiskAmongItsOutcomes() {
        LogFiles.Uploaded log = GuardrailBenchmark.arms(20_000, 1, -1);
        PolicyDefinition table = Cases.policy("state,action\nall,new\n");

        assertThat(Cases.certify(log, OLD, table, "guardrails", GuardrailBenchmark.three())
                        .bound())
                .isCloseTo(
                        Cases.certify(log, OLD, table, "confidence", 1 - 0.05 / 4)
                                .bound(),
                        within(1e-9));
    }

    /** The baseline loses 20% of its customers, so a rise of a tenth of that is 0.02. */
    @Test
    void aRelativeMarginIsAShareOfAnOutcomeThatShouldFall() {
        GuardrailResult left = Cases.certify(
                        GuardrailBenchmark.arms(40_000, 1, -1),
                        OLD,
                        NEW,
                        "evenSplit",
                        true,
                        "guardrails",
                        List.of(Map.of("metric", "left", "range", UNIT, "lowerIsBetter", true, "relativeMargin", -0.1)))
                .guardrails()
                .get(0);

        assertThat(left.margin()).isBetween(-0.0205, -0.015);
    }

    @Test
    void learnedRulesKeepCouponsAwayFromThePhone() {
        Cases.Result result = Cases.certify(
                LogFiles.upload(Offers.log(60_000, 5, 1, true), Offers.query(5)),
                Rules.always("none"),
                null,
                "guardrails",
                List.of(LEFT));

        assertThat(result.accepted()).as(result.certificate().reason()).isTrue();
        assertThat(Offers.mean(
                        (Rules) result.candidate(),
                        (customer, action) -> action == 2 && customer.channel().equals("phone") ? 1 : 0))
                .isZero();
        assertThat(Offers.shareOfGain((Rules) result.candidate())).isGreaterThan(0.55);
    }

    @Test
    void aRejectSaysWhichGuardrailFailedAndHow() {
        Api api = Node.shared().api();
        Map<String, Object> request = Map.of(
                "datasetId",
                api.upload("datasets?" + Offers.query(3), Offers.log(30_000, 3, 5, true)),
                "baselinePolicyId",
                api.upload("policies", "action\nnone\n"),
                "candidatePolicyId",
                api.upload("policies", "when,action\nspent > 150 and channel <> 'store',coupon\n,none\n"),
                "candidateSawData",
                false,
                "rewardRange",
                UNIT);

        JsonNode job = api.certify(plus(
                request,
                "guardrails",
                List.of(
                        LEFT,
                        Map.of("where", "channel='store' or spent > 1000000", "margin", -1e-6),
                        Map.of("where", "channel='store'", "margin", -1e-6))));

        // No logged row differs in either segment, but only the last one's conditions rule that out.
        assertThat(job.at("/certificate/guardrails/2/lowerBound").asDouble()).isZero();

        assertThat(job.at("/certificate/reason").asString())
                .contains("the reward passes", "\"left\" is proved broken", "or spent > 1000000 lacks data");
        assertThat(job.at("/certificate/policyId").asString()).isEqualTo(request.get("baselinePolicyId"));
        assertThat(Site.of(api)
                        .page("/certifications/" + job.get("id").asString())
                        .select("#guardrails .badge")
                        .eachText())
                .containsExactly("Holds", "Proved worse", "Lacks data", "Holds");
        Map.of(
                        Map.of("metric", "left"),
                        "/guardrails/0/margin",
                        plus(LEFT, "metric", "gone"),
                        "/guardrails/0/metric",
                        plus(LEFT, "where", "left = 1"),
                        "not known before the action",
                        plus(LEFT, "where", "recency > 99"),
                        "has no episodes",
                        plus(LEFT, "range", Map.of("min", 0, "max", 0.5)),
                        "/guardrails/0/range")
                .forEach((guardrail, cause) -> assertThat(
                                api.postJson("certifications", plus(request, "guardrails", List.of(guardrail)))
                                        .expect(422)
                                        .text())
                        .contains(cause));
    }

    /** Only offers are counted, and the policy that gains makes fewer than 3 an episode. */
    @ParameterizedTest
    @CsvSource({"AUTO,AUTO", "SPIBB,REPLAY", "COVERED,FLOW", "AUTO,IMPORTANCE_SAMPLING", "ROBUST_REGRET,WORST_CASE"})
    void oneArchiveCoversAProposalAndItsGuardrailsUnderEveryCheck(String method, String check) throws IOException {
        Api api = Node.shared().api();
        Map<String, Object> request = plus(
                Shop.request(api, 50, 1),
                "method",
                method,
                "check",
                check,
                "datasetId",
                api.upload("datasets?compute=offers:action%3D'offer'&metrics=offers", Shop.log(12_000, 1)),
                "guardrails",
                List.of(Map.of("metric", "offers", "lowerIsBetter", true, "range", UNIT, "margin", -3)));

        JsonNode job = api.certify(request);

        assertThat(job.at("/certificate/verdict").asString()).as(job::toString).isEqualTo("ACCEPT");
        assertThat(Cli.verify(api, job.get("id").asString(), folder).out())
                .startsWith("SOUND")
                .contains("discount 0.7");
        try (FileSystem archive = FileSystems.newFileSystem(folder.resolve("evidence.zip"))) {
            Files.write(archive.getPath("guardrails.bin"), new byte[4]);
        }
        assertThat(Cli.run("verify", folder.resolve("evidence.zip"), "--key", folder.resolve("keys.json"))
                        .out())
                .contains("NOT SOUND: guardrails.bin");
    }
}
