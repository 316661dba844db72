package dev.surety.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.codec.digest.DigestUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseCookie;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.crypto.encrypt.AesGcmBytesEncryptor;
import org.springframework.security.crypto.encrypt.BytesEncryptor;
import org.springframework.security.crypto.keygen.KeyGenerators;
import org.springframework.stereotype.Component;
import org.springframework.web.util.WebUtils;

/**
 * Remembers the key or token with which a browser signed in. That is checked again on each request, so a session ends
 * with it. Neither the cookie nor the database alone gives it away.
 */
@Component
public class BrowserSessions {
    private static final String COOKIE = "surety-session";
    private static final Duration LIFE = Duration.ofHours(12);

    private final JdbcClient jdbc;

    BrowserSessions(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    public ResponseCookie begin(String credential, HttpServletRequest request) {
        end(request);
        String secret = HexFormat.of().formatHex(KeyGenerators.secureRandom(32).generateKey());
        jdbc.sql(
                        "insert into browser_session (sha256, credential, expires_at) values (?, ?, now() + make_interval(secs => ?))")
                .params(
                        DigestUtils.sha256Hex(secret),
                        cipher(secret).encrypt(credential.getBytes(UTF_8)),
                        LIFE.toSeconds())
                .update();
        return cookie(secret, LIFE, request);
    }

    public ResponseCookie end(HttpServletRequest request) {
        jdbc.sql("delete from browser_session where sha256 = ? or expires_at < now()")
                .param(secret(request).map(DigestUtils::sha256Hex).orElse(""))
                .update();
        return cookie("", Duration.ZERO, request);
    }

    public static boolean isClaimed(HttpServletRequest request) {
        return secret(request).isPresent();
    }

    Optional<String> credential(HttpServletRequest request) {
        return secret(request)
                .flatMap(secret -> jdbc.sql(
                                "select credential from browser_session where sha256 = ? and expires_at > now()")
                        .param(DigestUtils.sha256Hex(secret))
                        .query((row, n) -> new String(cipher(secret).decrypt(row.getBytes(1)), UTF_8))
                        .optional());
    }

    private static Optional<String> secret(HttpServletRequest request) {
        return Optional.ofNullable(WebUtils.getCookie(request, COOKIE)).map(Cookie::getValue);
    }

    private static BytesEncryptor cipher(String secret) {
        return AesGcmBytesEncryptor.withSecretKey(
                        new SecretKeySpec(HexFormat.of().parseHex(secret), "AES"))
                .build();
    }

    /**
     * Builds the session cookie. It is SameSite=Lax, so that a link to a certificate opens. Behind a proxy that ends
     * TLS, only Origin shows the scheme.
     */
    private static ResponseCookie cookie(String secret, Duration life, HttpServletRequest request) {
        return ResponseCookie.from(COOKIE, secret)
                .path("/")
                .maxAge(life)
                .httpOnly(true)
                .sameSite("Lax")
                .secure(request.isSecure()
                        || String.valueOf(request.getHeader(HttpHeaders.ORIGIN)).startsWith("https:"))
                .build();
    }
}
