package dev.surety.access;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code surety.access}.
 *
 * @param adminKey the operator's key
 * @param issuer an OIDC issuer whose bearer tokens are accepted
 * @param openToNetwork lets a service without keys listen beyond loopback
 */
@ConfigurationProperties("surety.access")
record AccessSettings(
        @DefaultValue("") String adminKey,
        @DefaultValue("") String issuer,
        String audience,
        String teamClaim,
        boolean openToNetwork) {

    @Override
    public String toString() {
        return "AccessSettings";
    }
}
