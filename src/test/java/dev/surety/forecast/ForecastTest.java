package dev.surety.forecast;

import static dev.surety.support.Api.plus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.surety.bench.CourseRollouts;
import dev.surety.bench.Courses;
import dev.surety.bench.ForecastBenchmark;
import dev.surety.engine.mdp.Figures;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Site;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ForecastTest {
    private static final Api API = Node.shared().api();
    private static final Map<String, Object> CONVERSION =
            Map.of("baselineMean", 0.1, "gain", 0.02, "rewardRange", Map.of("min", 0, "max", 1));
    private static final Courses TODAY = new Courses(1, 0);

    private static JsonNode forecast(Map<String, Object> request) {
        return API.postJson("forecasts", request).expect(200).json();
    }

    private static long size(Map<String, Object> request) {
        return forecast(request).get("episodesNeeded").asLong();
    }

    private static Map<String, Object> fromLog(String query, String log) {
        return Map.of(
                "datasetId",
                API.upload("datasets?" + query, log),
                "baselinePolicyId",
                API.upload("policies", Courses.BASELINE),
                "candidatePolicyId",
                API.upload("policies", Courses.TUTOR),
                "horizon",
                Courses.WEEKS,
                "rewardRange",
                Courses.RANGE,
                "gain",
                0.5);
    }

    @Test
    void logsOfTheForecastSizePassAboutNineTimesInTen() {
        assertThat(ForecastBenchmark.conversion(0.2, 0.15, 0.5, false).passed(100))
                .isBetween(85L, 98L);
    }

    @Test
    void aConversionNeedsALittleMoreThanAZTest() {
        // The textbook size of a one-sided test of two proportions, at a risk of 0.05 and a power of 0.9.
        double textbook = 2 * Math.pow(1.6449 + 1.2816, 2) * (0.1 * 0.9 + 0.12 * 0.88) / (0.02 * 0.02);

        assertThat(size(CONVERSION) / textbook).isBetween(1.05, 1.2);
        assertThat(size(plus(CONVERSION, "gain", null, "relativeGain", 0.2))).isEqualTo(size(CONVERSION));
        assertThat(List.of(size(plus(CONVERSION, "trial", true)), size(plus(CONVERSION, "rolloutShare", 0.1))))
                .allMatch(larger -> larger > 2 * textbook);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gain|0|nothing to prove
            gain|0.95|would have to average 1.05
            gain|1e-12|too small
            relativeGain|0.1|exactly one of gain and relativeGain
            baselineMean|2|within the range
            standardDeviation|0.5|cannot exceed 0.3
            discount|1|a forecast needs it
            rolloutShare|1|rolloutShare
            """)
    void whatCannotBeIsRefused(String field, double value, String message) {
        assertThat(API.postJson("forecasts", plus(CONVERSION, field, value)).text())
                .contains(message)
                .doesNotContain("episodesNeeded");
    }

    @Test
    void theCandidatesRewardsChangeNothing() {
        String explored = Courses.USUAL.log(1500, 31);
        String rollout = CourseRollouts.SOUND.log(600, 32);
        String exploredOtherwise = explored.replaceAll("(?m)(,tutor,[^,]*),[^,]*,", "$1,0.123,");
        String rolloutOtherwise = rollout.replaceAll("(?m),[^,]*(,[01],candidate,)", ",0.123$1");

        assertThat(List.of(exploredOtherwise, rolloutOtherwise)).allMatch(log -> log.contains("0.123"));
        assertThat(forecast(fromLog(Courses.QUERY, exploredOtherwise)))
                .isEqualTo(forecast(fromLog(Courses.QUERY, explored)));
        assertThat(forecast(fromLog(CourseRollouts.QUERY, rolloutOtherwise)))
                .isEqualTo(forecast(fromLog(CourseRollouts.QUERY, rollout)));
    }

    @Test
    void lateStartersAreAllowedForAndDoNotSkewTheFigures() {
        JsonNode whole = forecast(fromLog(Courses.QUERY, TODAY.log(3000, 33)));
        JsonNode late =
                forecast(fromLog(Courses.QUERY, TODAY.log(3000, 33, learner -> learner % 2 == 0 ? 2 : Courses.WEEKS)));
        JsonNode fewLate =
                forecast(fromLog(Courses.QUERY, TODAY.log(3000, 33, learner -> learner % 40 == 0 ? 2 : Courses.WEEKS)));
        double size = whole.get("episodesNeeded").asDouble();

        assertThat(late.get("summary").asString()).contains("must then be followed to its end");
        assertThat(late.get("shareAffected").asDouble())
                .isCloseTo(whole.get("shareAffected").asDouble(), within(0.03));
        assertThat(late.get("episodesNeeded").asDouble() / size).isBetween(0.9, 1.1);
        assertThat(fewLate.get("episodesNeeded").asDouble() / size).isGreaterThan(1.5);
        assertThat(API.postJson("forecasts", plus(fromLog(Courses.QUERY, TODAY.log(200, 34)), "horizon", 12))
                        .expect(422)
                        .text())
                .contains("No episode of this log reaches it");
    }

    @Test
    void thePageAndAnEmptyTrialGiveTheSameSizes() {
        String trial = API.postJson(
                        "trials",
                        Map.of(
                                "baselinePolicyId",
                                API.upload("policies", "action\nstay\n"),
                                "candidatePolicyId",
                                API.upload("policies", "action\nplan\n"),
                                "rewardRange",
                                CONVERSION.get("rewardRange"),
                                "rolloutShare",
                                0.2))
                .expect(201)
                .id();
        Site site = Site.of(API);

        assertThat(site.page("/plan?gain=0.02&baselineMean=0.1&rewardRange.min=0&rewardRange.max=1")
                        .select("#answer")
                        .text())
                .contains(Figures.count(size(CONVERSION)));
        assertThat(site.page("/trials/" + trial + "?gain=0.02&baselineMean=0.1")
                        .select("#answer")
                        .text())
                .contains(Figures.count(size(plus(CONVERSION, "trial", true, "rolloutShare", 0.2))));
        assertThat(site.api()
                        .get("/plan?gain=&baselineMean=0.1&rewardRange.min=0&rewardRange.max=1")
                        .expect(422)
                        .text())
                .contains("Give exactly one of “The gain");
    }
}
