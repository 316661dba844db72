package dev.surety.evidence;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code surety.signing}.
 *
 * @param key a PEM file or a keystore. Without one, the key is made and kept in the database
 * @param alias the keystore's entry, if it has several
 */
@ConfigurationProperties("surety.signing")
record SigningSettings(
        @DefaultValue("") String key,
        @DefaultValue("") String password,
        @DefaultValue("") String alias) {
    @Override
    public String toString() {
        return "SigningSettings";
    }
}
