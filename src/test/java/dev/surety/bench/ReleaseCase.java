package dev.surety.bench;

import dev.surety.support.Api;
import java.util.Map;
import java.util.TreeMap;

/**
 * One certification to pin.
 *
 * @param tables for each field of the request that takes an upload's id, the table to upload
 * @param settings the request's other fields
 * @param expected for JSON pointers into the certificate, text that they must contain
 */
record ReleaseCase(
        String name,
        String covers,
        Map<String, Object> tables,
        Map<String, Object> settings,
        Map<String, Object> expected) {

    private static final Map<String, String> ROUTES = Map.of(
            "datasetId",
            "datasets",
            "modelId",
            "models",
            "baselinePolicyId",
            "policies",
            "candidatePolicyId",
            "policies");

    static ReleaseCase named(String name, String covers) {
        return new ReleaseCase(
                name,
                covers,
                Map.of(),
                Map.of("discount", 0.6, "rewardRange", Map.of("min", 0, "max", 1)),
                Map.of("/verdict", "ACCEPT", "/guarantee", "FINITE_SAMPLE"));
    }

    ReleaseCase onLog(ReleaseWorld world, int episodes) {
        return uploading("datasetId", world.log(episodes), "baselinePolicyId", world.baseline());
    }

    ReleaseCase onCounts(ReleaseWorld world, int episodes) {
        return uploading("datasetId", world.counts(episodes), "baselinePolicyId", world.baseline())
                .asking("initialDistribution", world.starts())
                .assuming("EXACT_COUNTS");
    }

    ReleaseCase onModel(String model, String baseline) {
        return uploading("modelId", model, "baselinePolicyId", baseline).expecting("/guarantee", "CONDITIONAL");
    }

    ReleaseCase withUnseenCandidate(String candidate) {
        return uploading("candidatePolicyId", candidate)
                .asking("candidateSawData", false)
                .assuming("CANDIDATE_UNSEEN");
    }

    ReleaseCase by(String method) {
        return asking("method", method).expecting("/method", method);
    }

    ReleaseCase checkedBy(String check) {
        return asking("check", check).expecting("/check", check);
    }

    ReleaseCase assuming(String code) {
        return expecting("/assumptions", code);
    }

    ReleaseCase uploading(Object... fieldsAndTables) {
        return new ReleaseCase(name, covers, Api.plus(tables, fieldsAndTables), settings, expected);
    }

    ReleaseCase asking(Object... fieldsAndValues) {
        return new ReleaseCase(name, covers, tables, Api.plus(settings, fieldsAndValues), expected);
    }

    ReleaseCase expecting(Object... pointersAndTexts) {
        return new ReleaseCase(name, covers, tables, settings, Api.plus(expected, pointersAndTexts));
    }

    /** Uploads the tables, and gives the request that names them. */
    Map<String, Object> upload(Api team) {
        Map<String, Object> request = new TreeMap<>(settings);
        new TreeMap<>(tables)
                .forEach((field, table) ->
                        request.put(field, team.upload(ROUTES.get(field) + "?name=" + name, (String) table)));
        return request;
    }
}
