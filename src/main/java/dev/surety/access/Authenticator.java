package dev.surety.access;

import dev.surety.platform.StartupRefusal;
import java.security.MessageDigest;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Finds the caller behind a key or a token. */
@Component
public class Authenticator implements SmartInitializingSingleton {

    private static final int SHORTEST_KEY = 24;

    private static final Caller OPERATOR = new Caller(Caller.DEFAULT_TEAM, "operator", Scope.ADMIN, true);

    private final AccessSettings settings;
    private final ApiKeyStore keys;
    private final String address;
    private final TokenReader tokens;
    private volatile boolean secured;

    Authenticator(AccessSettings settings, ApiKeyStore keys, @Value("${server.address:}") String address) {
        this.settings = settings;
        this.keys = keys;
        this.address = address;
        this.tokens = new TokenReader(settings);
        this.secured = !settings.adminKey().isEmpty() || !settings.issuer().isEmpty();
    }

    /** Runs after the migrations, and before the port is opened. */
    @Override
    public void afterSingletonsInstantiated() {
        if (!settings.adminKey().isEmpty() && settings.adminKey().length() < SHORTEST_KEY) {
            throw new StartupRefusal("surety.access.admin-key must have at least " + SHORTEST_KEY + " characters.");
        }
        if (!answersOpenlyAs(address) && isOpen()) {
            throw new StartupRefusal(
                    "Without keys, Surety listens on loopback only. Set surety.access.admin-key (SURETY_ACCESS_ADMIN_KEY), "
                            + "or surety.access.open-to-network=true to let anyone who can reach it do anything.");
        }
    }

    /**
     * Returns the caller who holds the credential, or empty if it is missing or not valid. An open service takes
     * everyone for its operator.
     */
    public Optional<Caller> identify(@Nullable String credential) {
        if (isOpen()) {
            return Optional.of(Caller.ANYONE);
        } else if (credential == null || credential.isEmpty()) {
            return Optional.empty();
        } else if (MessageDigest.isEqual(DigestUtils.sha256(credential), DigestUtils.sha256(settings.adminKey()))) {
            return Optional.of(OPERATOR);
        }
        return credential.contains(".") && !settings.issuer().isEmpty()
                ? tokens.bearerOf(credential)
                : keys.owner(credential);
    }

    public boolean isOpen() {
        secured = secured || keys.anyExist();
        return !secured;
    }

    /**
     * Returns whether an open service answers under this host name. Loopback is known by its spelling alone, since a
     * name that resolves to it today may be anyone's.
     */
    boolean answersOpenlyAs(String host) {
        return settings.openToNetwork()
                || host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)]?");
    }
}
