package dev.surety.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import dev.surety.support.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

class PageAccessTest {
    private final Site visitor = Site.of(Secured.NODE.api());

    @Test
    void everyPageFollowsTheApisRules() {
        Api owner = Secured.member("approvers", "write");
        Map<String, Object> request = Shop.request(owner, 300, 1);
        Secured.member("approvers", "admin")
                .postJson("standards", Map.of("name", "approved"))
                .expect(201);
        String candidate = owner.upload("policies", "action\noffer\n");
        Map<String, Object> ids = Map.of(
                "comparisons",
                owner.postJson("comparisons", request).expect(202).id(),
                "standards",
                "approved",
                "trials",
                owner.postJson("trials", Api.plus(request, "datasetId", null, "candidatePolicyId", candidate))
                        .expect(201)
                        .id(),
                "datasets",
                request.get("datasetId"),
                "policies",
                request.get("baselinePolicyId"),
                "certifications",
                owner.certify(request).get("id").asString());
        Site reader = signedIn("approvers", "read");
        Site stranger = signedIn("onlookers", "write");
        Site checker = Site.of(Secured.member("approvers", "check"));
        List<String> walked = new ArrayList<>();
        Secured.NODE
                .context()
                .getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .forEach((route, handler) -> {
                    String template = route.getPatternValues().iterator().next();
                    if (!handler.getBeanType().getPackageName().endsWith(".pages") || template.startsWith("/sign-")) {
                        return;
                    }
                    String path = template.replaceAll("\\{\\w+}", String.valueOf(ids.get(template.split("/", -1)[1])));
                    boolean post = route.getMethodsCondition().getMethods().contains(RequestMethod.POST);
                    Function<Site, Api.Answer> call = site -> post
                            ? site.submit(path, Map.of("reason", "x"))
                            : site.api().get(path);
                    walked.add(path);
                    assertThat(call.apply(visitor).expect(401).text()).contains("<h1>Sign in");
                    call.apply(checker).expect(403);
                    Api.Answer read =
                            call.apply(reader).expect(post || path.equals("/new") ? 403 : path.equals("/") ? 303 : 200);
                    if (read.status() != 303) {
                        assertThat(read.header("Content-Security-Policy"))
                                .startsWith("default-src 'none'")
                                .doesNotContain("unsafe");
                        assertThat(read.text()).doesNotContain("/revoke", "\"/new");
                    }
                    if (template.contains("{")) {
                        call.apply(stranger).expect(404);
                    } else {
                        ids.values()
                                .forEach(id ->
                                        assertThat(call.apply(stranger).text()).doesNotContain((String) id));
                    }
                });
        assertThat(walked).hasSizeGreaterThan(10);
    }

    @Test
    void aSessionEndsWithItsKeyItsTimeOrASignOut() throws Exception {
        JsonNode key = Secured.key("sessions", "read");
        Site first = visitor.signIn(key.get("key").asString());
        Site second = visitor.signIn(key.get("key").asString());
        first.submit("/sign-out", Map.of("sure", "")).expect(303);
        first.api().get("/datasets").expect(401);
        second.api().get("/datasets").expect(200);
        Secured.OPERATOR
                .post("keys/" + key.get("id").asString() + "/revoke", "")
                .expect(200);
        second.api().get("/datasets").expect(401);

        Site token = visitor.signIn(Secured.token(true));
        token.api().get("/datasets").expect(200);
        Secured.NODE.jdbc().sql("update browser_session set expires_at = now()").update();
        token.api().get("/datasets").expect(401);
        visitor.api().with("Cookie", "surety-session=nonsense").get("/datasets").expect(401);
    }

    @Test
    void neitherTheCookieNorTheDatabaseHoldsTheKey() {
        String cookie = new Site(
                        visitor.api().with("Origin", "https://surety.example").with("Sec-Fetch-Site", "same-origin"))
                .submit("/sign-in", Map.of("key", Secured.ADMIN_KEY))
                .expect(303)
                .header("Set-Cookie");

        assertThat(cookie).contains("HttpOnly", "Secure", "SameSite=Lax").doesNotContain(Secured.ADMIN_KEY);
        assertThat(Secured.NODE
                        .jdbc()
                        .sql("select sha256 || encode(credential, 'escape') from browser_session")
                        .query(String.class)
                        .list())
                .isNotEmpty()
                .noneMatch(row -> row.contains(Secured.ADMIN_KEY)
                        || row.contains(StringUtils.substringBetween(cookie, "=", ";")));
    }

    @Test
    void aSessionOnlyReadsTheApiAndNeverAsAnAdmin() {
        Api cookie = visitor.signIn(Secured.ADMIN_KEY).api();
        cookie.get("policies").expect(200);
        cookie.post("policies", Shop.BASELINE).expect(401);
        Stream.of("keys", "audit", "backup").forEach(path -> cookie.get(path).expect(403));
    }

    @Test
    void anotherSiteCanLinkToAPageAndDoNothingElse() {
        for (Site site :
                List.of(signedIn("targets", "write"), Site.of(Node.shared().api()))) {
            for (List<String> sign : List.of(
                    List.of("Sec-Fetch-Site", "cross-site"),
                    List.of("Sec-Fetch-Site", "same-site"),
                    List.of("Origin", "http://127.0.0.1:1"),
                    List.of("Origin", "null"))) {
                Site forged = new Site(site.api().with(sign.get(0), sign.get(1)));
                forged.api().get("/certifications").expect(200);
                forged.api().get("policies").expect(403);
                Stream.of("/new", "/sign-in", "/sign-out")
                        .forEach(path -> forged.submit(path, Map.of("loadExample", "true", "key", Secured.ADMIN_KEY))
                                .expect(403));
            }
        }
    }

    @Test
    void signingInLeadsOnlyToThisService() {
        assertThat(visitor.api().get("/certifications?verdict=ACCEPT").text())
                .contains("value=\"/certifications?verdict=ACCEPT\"");
        Map.of(
                        "/datasets?limit=1",
                        "/datasets?limit=1",
                        "//example.org",
                        "/",
                        "/\\example.org",
                        "/",
                        "https://example.org",
                        "/",
                        "/a\r\nX: y",
                        "/")
                .forEach((next, target) -> assertThat(
                                visitor.submit("/sign-in", Map.of("key", Secured.ADMIN_KEY, "next", next))
                                        .expect(303)
                                        .header("Location"))
                        .isEqualTo(target));
    }

    @Test
    void aKeyThatCannotReadIsToldWhy() {
        assertThat(visitor.submit("/sign-in", Map.of("key", "surety_wrong"))
                        .expect(403)
                        .text())
                .contains("not valid")
                .doesNotContain("surety_wrong");
        assertThat(visitor.submit(
                                "/sign-in",
                                Map.of(
                                        "key",
                                        Secured.key("sessions", "check")
                                                .get("key")
                                                .asString()))
                        .expect(403)
                        .text())
                .contains("scope read");
    }

    private Site signedIn(String team, String scope) {
        return visitor.signIn(Secured.key(team, scope).get("key").asString());
    }
}
