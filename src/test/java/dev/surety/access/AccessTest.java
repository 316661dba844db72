package dev.surety.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;

class AccessTest {

    private final Api owner = Secured.member("owners", "admin");
    private final Api stranger = Secured.member("strangers", "admin");

    @Test
    void everyRouteWantsAKeyOfEnoughScopeAndOfTheRightTeam() {
        Map<String, String> ids = oneOfEach();
        Map<String, Api> holders = Stream.of("check", "read", "write")
                .collect(Collectors.toMap(scope -> scope, scope -> Secured.member("owners", scope)));
        List<String> walked = new ArrayList<>();

        Secured.NODE
                .api()
                .get("/v3/api-docs")
                .json()
                .get("paths")
                .forEachEntry((template, operations) -> operations
                        .propertyNames()
                        .forEach(verb -> {
                            String route = verb + " " + template.substring("/api/v1".length());
                            String path =
                                    template.replaceAll("\\{\\w+}", ids.getOrDefault(template.split("/", -1)[3], ""));
                            Function<Api, Api.Answer> call = api -> api.with("Content-Type", "application/json")
                                    .send(
                                            verb.toUpperCase(Locale.ROOT),
                                            path,
                                            HttpRequest.BodyPublishers.ofString(
                                                    route.endsWith("flagger")
                                                            ? "{\"metadata\":{}}"
                                                            : route.endsWith("batches")
                                                                    ? "{\"datasetId\":\"x\"}"
                                                                    : "{\"reason\":\"x\"}"));
                            walked.add(route);
                            int anonymous =
                                    route.equals("get /signing-keys") ? 200 : route.endsWith("flagger") ? 403 : 401;
                            assertThat(List.of(
                                            call.apply(Secured.NODE.api()).status(),
                                            call.apply(Secured.as("surety_wrong"))
                                                    .status()))
                                    .as(route)
                                    .containsOnly(anonymous);
                            Api weaker = route.matches(".*/(backup|rotate)")
                                    ? owner
                                    : holders.get(
                                            route.matches(".*/(keys|audit|lift|erase).*|post /standards")
                                                    ? "write"
                                                    : verb.equals("get") || route.endsWith("forecasts")
                                                            ? "check"
                                                            : "read");
                            if (anonymous == 401 && !route.equals("get /gate")) {
                                assertThat(call.apply(weaker).status())
                                        .as(route)
                                        .isEqualTo(403);
                            }
                            if (template.contains("{")) {
                                assertThat(call.apply(stranger).status())
                                        .as(route)
                                        .isEqualTo(404);
                            } else if (verb.equals("get")) {
                                assertThat(call.apply(stranger).text())
                                        .as(route)
                                        .doesNotContain(ids.values());
                            }
                        }));

        assertThat(walked).hasSizeGreaterThan(30);
    }

    @Test
    void anotherTeamCanUseNeitherTheUploadsNorTheCertificates() {
        Map<String, Object> request = Shop.request(owner, 1500, 1);
        JsonNode job = owner.certify(request);

        stranger.postJson("certifications", request).expect(422);
        stranger.postJson("keys", Map.of("name", "x", "team", "owners", "scopes", List.of("admin")))
                .expect(403);
        String question = "gate?policy=" + job.at("/certificate/policySha256").asString() + "&baseline="
                + job.at("/certificate/baselineSha256").asString();
        assertThat(stranger.get(question).text()).contains("DENY");
        assertThat(Secured.member("owners", "check").get(question).text()).contains("ALLOW");
        assertThat(owner.get("audit").json().findValuesAsString("action"))
                .contains("UPLOADED", "SUBMITTED", "CERTIFIED", "ALLOWED");
    }

    @Test
    void aKeyIsStoredAsAHashAndStopsWorkingOnceRevoked() {
        JsonNode key = Secured.key("revoked", "read");
        Api api = Secured.as(key.get("key").asString());
        api.get("policies").expect(200);
        assertThat(Secured.NODE
                        .jdbc()
                        .sql("select * from api_key")
                        .query()
                        .listOfRows()
                        .toString())
                .doesNotContain(key.get("key").asString());

        Secured.OPERATOR
                .post("keys/" + key.get("id").asString() + "/revoke", "")
                .expect(200);

        api.get("policies").expect(401);
    }

    @Test
    void takesOnlyTheIssuersLiveTokensForThisService() throws Exception {
        String policy = Secured.member("tokens", "write").upload("policies", Shop.BASELINE);

        Secured.as(Secured.token(true)).get("policies/" + policy).expect(200);
        Secured.as(Secured.token(true)).delete("policies/" + policy).expect(403);
        for (String token : List.of(
                Secured.token(false),
                Secured.token(true, "aud", "other"),
                Secured.token(true, "exp", 1000),
                Secured.token(true, "exp", null),
                Secured.token(true, "iss", "other"),
                Secured.token(true, "team", null),
                Secured.token(true, "scope", "read"),
                Secured.token(true, "team", List.of("tokens", "owners")),
                Secured.token(true, "typ", "logout+jwt"),
                Secured.token(true, "cnf", Map.of("jkt", "the-thumbprint-of-a-key")),
                "a.b.c")) {
            Secured.as(token).get("policies").expect(401);
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void takesTheTokensOfCommonIssuersAndLogsWhyOthersAreRefused(CapturedOutput log) throws Exception {
        for (String token : List.of(
                Secured.token(true, "typ", "at+jwt"),
                Secured.token(true, "typ", "JWT", "scope", null, "roles", List.of("other", "surety:read")),
                Secured.token(true, "scope", null, "scp", List.of("surety:read")),
                Secured.token(true, "team", List.of("tokens"), "aud", List.of("other", "surety")))) {
            assertThat(Secured.as(token)
                            .get("usage")
                            .expect(200)
                            .json()
                            .get("team")
                            .asString())
                    .isEqualTo("tokens");
        }
        String foreign = Secured.token(true, "aud", "other");
        Secured.as(foreign).get("usage").expect(401);
        Secured.as(Secured.token(true, "team", null)).get("usage").expect(401);
        assertThat(log.getAll())
                .contains("The aud claim is not valid", "does not name exactly one team")
                .doesNotContain(foreign);
    }

    @Test
    void headIsAllowedWhereverGetIs() {
        Map.of(
                        "policies",
                        Secured.member("owners", "read"),
                        "gate",
                        Secured.member("owners", "check"),
                        "signing-keys",
                        Secured.NODE.api())
                .forEach((path, api) -> api.send("HEAD", path, HttpRequest.BodyPublishers.noBody())
                        .expect(200));
        Secured.member("owners", "check")
                .send("HEAD", "policies", HttpRequest.BodyPublishers.noBody())
                .expect(403);
    }

    @Test
    void aRetryGivesWhatTheFirstRequestMade() {
        Api api = Secured.member("retries", "write");
        Map<String, Object> request = Shop.request(api, 50, 1);
        Api retrying = api.with("Idempotency-Key", "job-1");

        assertThat(IntStream.range(0, 6)
                        .parallel()
                        .mapToObj(i -> retrying.postJson("certifications", request)
                                .expect(202)
                                .id())
                        .distinct())
                .hasSize(1);
        retrying.postJson("certifications", Api.plus(request, "margin", 1)).expect(422);
        Api uploading = api.with("Idempotency-Key", "upload-1");
        assertThat(uploading.upload("policies", Shop.BASELINE)).isEqualTo(uploading.upload("policies", Shop.BASELINE));
        api.delete("policies/" + uploading.upload("policies", Shop.BASELINE)).expect(204);
        uploading.upload("policies", Shop.BASELINE);
        Secured.member("elsewhere", "write").with("Idempotency-Key", "job-1").upload("policies", Shop.BASELINE);
    }

    @Test
    void onlyAnUploadMayBringALargeBody() {
        Api anonymous = Secured.NODE.api().with("Content-Type", "multipart/form-data; boundary=part");
        for (String path : List.of("/sign-in", "/swagger-ui/index.html", "/actuator/health", "/assets/base.css")) {
            assertThat(anonymous.post(path, new byte[70_000]).expect(403).text())
                    .contains("64 KB");
        }
        assertThat(owner.postJson("certifications", " ".repeat(65 << 20) + "{}")
                        .expect(413)
                        .text())
                .contains("too long");
    }

    @Test
    void metricsNeedAKeyAndCountVerdicts() {
        Api api = Secured.member("metrics", "write");
        api.certify(Shop.request(api, 1500, 1));

        Secured.NODE.api().get("/actuator/prometheus").expect(401);
        Awaitility.await()
                .untilAsserted(() -> assertThat(api.get("/actuator/prometheus").text())
                        .contains(
                                "surety_jobs{status=\"QUEUED\"}",
                                "surety_job_duration_seconds_count",
                                "surety_verdicts_total{verdict=\"ACCEPT\"}"));
    }

    @Test
    void anOpenServiceRefusesWhatAForeignPageCouldSend() throws IOException {
        Api open = Node.shared().api();

        open.with("Origin", "https://example.org")
                .post("policies", Shop.BASELINE)
                .expect(403);
        open.with("Origin", "null").post("policies", Shop.BASELINE).expect(403);
        open.with("Sec-Fetch-Site", "cross-site").get("policies").expect(403);
        open.with("Origin", open.base())
                .with("Sec-Fetch-Site", "same-origin")
                .post("policies", Shop.BASELINE)
                .expect(201);
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(open.base()).getPort())) {
            socket.getOutputStream()
                    .write("GET /api/v1/policies HTTP/1.1\r\nHost: rebound.example.org\r\nConnection: close\r\n\r\n"
                            .getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 403");
        }
    }

    @Test
    void anOpenServiceListensBeyondLoopbackOnlyWhenToldTo() {
        ApiKeyStore none = Node.shared().context().getBean(ApiKeyStore.class);
        BiFunction<String, Boolean, Authenticator> at =
                (address, told) -> new Authenticator(new AccessSettings("", "", "surety", "team", told), none, address);

        for (String address : List.of("0.0.0.0", "", "127.0.0.1.example.org")) {
            assertThatThrownBy(at.apply(address, false)::afterSingletonsInstantiated)
                    .hasMessageContaining("open-to-network");
            assertThatCode(at.apply(address, true)::afterSingletonsInstantiated).doesNotThrowAnyException();
        }
    }

    /** The id of one of the owner's resources of each kind. */
    private Map<String, String> oneOfEach() {
        Map<String, Object> request = Shop.request(owner, 1500, 1);
        JsonNode job = owner.certify(request);
        owner.postJson("standards", Map.of("name", "owners-standard")).expect(201);
        return Map.of(
                "comparisons",
                owner.postJson("comparisons", request).expect(202).id(),
                "standards",
                "owners-standard",
                "trials",
                owner.postJson(
                                "trials",
                                Api.plus(
                                        request,
                                        "datasetId",
                                        null,
                                        "candidatePolicyId",
                                        job.at("/certificate/policyId")))
                        .expect(201)
                        .id(),
                "datasets",
                (String) request.get("datasetId"),
                "policies",
                (String) request.get("baselinePolicyId"),
                "models",
                owner.upload("models", "state,action,next_state,probability,reward\ns,a,s,1,0\n"),
                "certifications",
                job.get("id").asString(),
                "keys",
                Secured.key("owners", "check").get("id").asString());
    }
}
