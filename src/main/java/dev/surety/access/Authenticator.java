package dev.surety.access;

import static java.util.Objects.requireNonNullElse;

import dev.surety.platform.StartupRefusal;
import dev.surety.platform.error.UnavailableException;
import dev.surety.table.Findings;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtDecoderInitializationException;
import org.springframework.security.oauth2.jwt.JwtDecoders;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.security.oauth2.jwt.SupplierJwtDecoder;
import org.springframework.stereotype.Component;

/** Finds the caller behind a key or a token. */
@Component
public class Authenticator implements SmartInitializingSingleton {

    private static final int SHORTEST_KEY = 24;

    private static final Caller OPERATOR = new Caller(Caller.DEFAULT_TEAM, "operator", Scope.ADMIN, true);

    private final AccessSettings settings;
    private final ApiKeyStore keys;
    private final String address;
    private final JwtDecoder tokens;
    private volatile boolean secured;

    Authenticator(AccessSettings settings, ApiKeyStore keys, @Value("${server.address:}") String address) {
        this.settings = settings;
        this.keys = keys;
        this.address = address;
        this.tokens = new SupplierJwtDecoder(() -> JwtDecoders.fromIssuerLocation(settings.issuer()));
        this.secured = !settings.adminKey().isEmpty() || !settings.issuer().isEmpty();
    }

    /** Runs after the migrations, and before the port is opened. */
    @Override
    public void afterSingletonsInstantiated() {
        if (!settings.adminKey().isEmpty() && settings.adminKey().length() < SHORTEST_KEY) {
            throw new StartupRefusal("surety.access.admin-key must have at least " + SHORTEST_KEY + " characters.");
        }
        if (!answersOpenlyAs(address) && isOpen()) {
            throw new StartupRefusal("Without keys, Surety listens on loopback only. Set surety.access.admin-key, "
                    + "or surety.access.open-to-network=true to let anyone who can reach it do anything.");
        }
    }

    /** Empty if the credential is missing or not valid. An open service takes everyone for its operator. */
    public Optional<Caller> identify(@Nullable String credential) {
        if (isOpen()) {
            return Optional.of(Caller.ANYONE);
        } else if (credential == null || credential.isEmpty()) {
            return Optional.empty();
        } else if (MessageDigest.isEqual(DigestUtils.sha256(credential), DigestUtils.sha256(settings.adminKey()))) {
            return Optional.of(OPERATOR);
        }
        return credential.contains(".") && !settings.issuer().isEmpty() ? bearerOf(credential) : keys.owner(credential);
    }

    public boolean isOpen() {
        secured = secured || keys.anyExist();
        return !secured;
    }

    /** Loopback is known by its spelling alone, since a name that resolves to it today may be anyone's. */
    boolean answersOpenlyAs(String host) {
        return settings.openToNetwork()
                || host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)]?");
    }

    private Optional<Caller> bearerOf(String token) {
        try {
            Jwt jwt = tokens.decode(token);
            String team = jwt.getClaimAsString(settings.teamClaim());
            if (team == null
                    || !team.matches(Caller.TEAM_NAME)
                    || jwt.getExpiresAt() == null
                    || !requireNonNullElse(jwt.getAudience(), List.of()).contains(settings.audience())) {
                return Optional.empty();
            }
            List<String> granted = List.of(StringUtils.split(
                    jwt.getClaims().get("scope") + " " + jwt.getClaims().get("scp"), " ,[]"));
            return Arrays.stream(Scope.values())
                    .filter(scope -> granted.contains("surety:" + scope.name().toLowerCase(Locale.ROOT)))
                    .max(Comparator.naturalOrder())
                    .map(scope -> new Caller(
                            team, "token " + Findings.quote(String.valueOf(jwt.getSubject())), scope, false));
        } catch (BadJwtException e) {
            return Optional.empty();
        } catch (JwtException | JwtDecoderInitializationException e) {
            throw new UnavailableException("The token's issuer cannot be reached. Try again shortly.");
        }
    }
}
