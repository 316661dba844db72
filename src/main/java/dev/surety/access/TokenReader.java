package dev.surety.access;

import static java.util.Objects.requireNonNull;

import dev.surety.platform.error.UnavailableException;
import dev.surety.table.Findings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtDecoderInitializationException;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.SupplierJwtDecoder;
import org.springframework.security.oauth2.server.resource.InvalidBearerTokenException;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.DelegatingJwtGrantedAuthoritiesConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.JwtGrantedAuthoritiesConverter;

/**
 * Reads OIDC tokens with Spring's resource server. Its provider is called here and not from its filter, since tokens also come in
 * Flagger's body and in the sign-in form.
 */
final class TokenReader {
    private static final Logger LOG = LoggerFactory.getLogger(TokenReader.class);

    private final AccessSettings settings;
    private final JwtAuthenticationProvider provider;

    TokenReader(AccessSettings settings) {
        this.settings = settings;
        // The issuer is first asked when a token comes, so that the service starts without it.
        this.provider = new JwtAuthenticationProvider(new SupplierJwtDecoder(this::decoder));
        DelegatingJwtGrantedAuthoritiesConverter grants =
                new DelegatingJwtGrantedAuthoritiesConverter(grantsIn("scope"), grantsIn("scp"), grantsIn("roles"));
        provider.setJwtAuthenticationConverter(jwt -> new JwtAuthenticationToken(jwt, grants.convert(jwt)));
    }

    /**
     * Returns the caller that a token names, or empty if the token is refused. The reason for a refusal goes to the log
     * alone, since the caller may be guessing.
     */
    Optional<Caller> bearerOf(String token) {
        try {
            return Optional.of(callerOf((JwtAuthenticationToken)
                    requireNonNull(provider.authenticate(new BearerTokenAuthenticationToken(token)))));
        } catch (InvalidBearerTokenException e) {
            LOG.warn("A token was refused: {}", printable(e));
            return Optional.empty();
        } catch (AuthenticationException | JwtDecoderInitializationException e) {
            LOG.warn("A token could not be checked: {}", printable(ExceptionUtils.getRootCause(e)));
            throw new UnavailableException("The token's issuer cannot be reached. Try again shortly.");
        }
    }

    private Caller callerOf(JwtAuthenticationToken token) {
        // Spring refuses such a token in its filter, which is not used here.
        if (token.getToken().getClaim("cnf") instanceof Map<?, ?> confirmation && confirmation.containsKey("jkt")) {
            throw new InvalidBearerTokenException("It is bound to a key (cnf.jkt), and so is no bearer token.");
        }
        Object claim = token.getToken().getClaim(settings.teamClaim());
        Object one = claim instanceof List<?> teams && teams.size() == 1 ? teams.get(0) : claim;
        if (one == null || !one.toString().matches(Caller.TEAM_NAME)) {
            throw new InvalidBearerTokenException(
                    "Its claim " + settings.teamClaim() + " does not name exactly one team.");
        }
        Scope scope = Arrays.stream(Scope.values())
                .filter(each -> token.getAuthorities().stream()
                        .map(GrantedAuthority::getAuthority)
                        .anyMatch(("surety:" + each.name().toLowerCase(Locale.ROOT))::equals))
                .max(Comparator.naturalOrder())
                .orElseThrow(() ->
                        new InvalidBearerTokenException("It has nothing like surety:read in scope, scp or roles."));
        return new Caller(
                one.toString(),
                "token " + Findings.quote(String.valueOf(token.getToken().getSubject())),
                scope,
                false);
    }

    private JwtDecoder decoder() {
        JwtTypeValidator type = new JwtTypeValidator("JWT", "at+jwt", "application/at+jwt");
        type.setAllowEmpty(true);
        JwtTimestampValidator life = new JwtTimestampValidator();
        life.setAllowEmptyExpiryClaim(false);
        NimbusJwtDecoder decoder = NimbusJwtDecoder.withIssuerLocation(settings.issuer())
                .validateType(false)
                .build();
        // The defaults add the check of a token that is bound to a client's certificate.
        decoder.setJwtValidator(JwtValidators.createDefaultWithValidators(
                type, life, new JwtIssuerValidator(settings.issuer()), new JwtAudienceValidator(settings.audience())));
        return decoder;
    }

    private static JwtGrantedAuthoritiesConverter grantsIn(String claim) {
        JwtGrantedAuthoritiesConverter grants = new JwtGrantedAuthoritiesConverter();
        grants.setAuthoritiesClaimName(claim);
        grants.setAuthoritiesClaimDelimiter("[ ,]+");
        grants.setAuthorityPrefix("");
        return grants;
    }

    /**
     * Returns an exception's message in at most 300 printable characters. A message can quote a token's header, which
     * anyone may have written.
     */
    private static String printable(Throwable e) {
        return StringUtils.abbreviate(String.valueOf(e.getMessage()).replaceAll("[^ -~]", "?"), 300);
    }
}
