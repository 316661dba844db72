package dev.surety.support;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.function.Uncheck;
import tools.jackson.databind.JsonNode;

/** One service with keys and an OIDC issuer, which is a small server on loopback. */
public final class Secured {

    public static final String ADMIN_KEY = "the-operator-key-of-the-tests";

    private static final RSAKey ISSUER_KEY = issuerKey();
    private static final String ISSUER = startIssuer();

    public static final Node NODE = Node.start(
            Postgres.freshDatabase(), "--surety.access.admin-key=" + ADMIN_KEY, "--surety.access.issuer=" + ISSUER);
    public static final Api OPERATOR = as(ADMIN_KEY);

    private Secured() {}

    public static Api as(String key) {
        return NODE.api().with("Authorization", "Bearer " + key);
    }

    public static JsonNode key(String team, String scope) {
        return OPERATOR.postJson("keys", Map.of("name", "test", "team", team, "scopes", List.of(scope)))
                .expect(201)
                .json();
    }

    public static Api member(String team, String scope) {
        return as(key(team, scope).get("key").asString());
    }

    /** A token for the team "tokens" with the scope read, with some claims or the header's typ changed. */
    public static String token(boolean genuine, Object... claims) throws Exception {
        Map<String, Object> usual = Map.of(
                "iss",
                ISSUER,
                "sub",
                "pipeline",
                "aud",
                "surety",
                "team",
                "tokens",
                "scope",
                "openid surety:read",
                "exp",
                Instant.now().getEpochSecond() + 600);
        Map<String, Object> all = Api.plus(usual, claims);
        String type = (String) all.remove("typ");
        SignedJWT jwt = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256)
                        .type(type == null ? null : new JOSEObjectType(type))
                        .build(),
                JWTClaimsSet.parse(all));
        jwt.sign(new RSASSASigner(genuine ? ISSUER_KEY : issuerKey()));
        return jwt.serialize();
    }

    private static RSAKey issuerKey() {
        try {
            return new RSAKeyGenerator(2048).generate();
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String startIssuer() {
        HttpServer server =
                Uncheck.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
        String url = "http://127.0.0.1:" + server.getAddress().getPort();
        server.createContext("/", exchange -> {
            byte[] body = Api.JSON.writeValueAsBytes(
                    exchange.getRequestURI().getPath().equals("/keys")
                            ? Map.of("keys", List.of(ISSUER_KEY.toPublicJWK().toJSONObject()))
                            : Map.of("issuer", url, "jwks_uri", url + "/keys"));
            exchange.getResponseHeaders().add("Content-Type", "application/json");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        return url;
    }
}
