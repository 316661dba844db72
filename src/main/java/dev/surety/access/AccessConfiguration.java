package dev.surety.access;

import static java.util.Objects.requireNonNull;

import dev.surety.platform.NodeRole;
import dev.surety.platform.web.ProblemBody;
import dev.surety.platform.web.ProblemSender;
import jakarta.servlet.DispatcherType;
import java.util.function.Predicate;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;

/** Which scope each route needs. */
@Configuration(proxyBeanMethods = false)
class AccessConfiguration {
    private static final ProblemBody UNKNOWN =
            ProblemBody.of(HttpStatus.UNAUTHORIZED, "Send a valid key or token, as in Authorization: Bearer KEY.");
    private static final ProblemBody OUT_OF_SCOPE =
            ProblemBody.of(HttpStatus.FORBIDDEN, "This key's scope does not allow that.");

    @Bean
    SecurityFilterChain routes(
            HttpSecurity http,
            Authenticator authenticator,
            BrowserSessions sessions,
            ProblemSender problems,
            @Value("${surety.role}") NodeRole role) {
        // Forged requests are known by their origin, which needs no token and so no state in the container.
        return http.csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .sessionManagement(container -> container.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .addFilterBefore(
                        new AccessFilter(authenticator, sessions, problems, role), AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(routes -> routes.dispatcherTypeMatchers(
                                DispatcherType.ASYNC, DispatcherType.ERROR)
                        .permitAll()
                        .requestMatchers(RouteKinds.PUBLIC)
                        .permitAll()
                        .requestMatchers("/api/v1/backup", "/api/v1/signing-keys/**")
                        .access(only(Caller::operator))
                        .requestMatchers(
                                "/api/v1/keys/**", "/api/v1/audit", "/api/v1/*/*/lift", "/api/v1/datasets/*/erase")
                        .access(atLeast(Scope.ADMIN))
                        .requestMatchers(HttpMethod.POST, "/api/v1/standards/**")
                        .access(atLeast(Scope.ADMIN))
                        .requestMatchers(RouteKinds.reading("/api/v1/gate"))
                        .access(atLeast(Scope.CHECK))
                        .requestMatchers("/new")
                        .access(atLeast(Scope.WRITE))
                        .requestMatchers(HttpMethod.POST, "/api/v1/forecasts")
                        .access(atLeast(Scope.READ))
                        .requestMatchers(RouteKinds.reading("/**"))
                        .access(atLeast(Scope.READ))
                        .anyRequest()
                        .access(atLeast(Scope.WRITE)))
                .exceptionHandling(refusals -> refusals.authenticationEntryPoint(
                                (request, response, e) -> problems.send(UNKNOWN, request, response))
                        .accessDeniedHandler((request, response, e) -> problems.send(OUT_OF_SCOPE, request, response)))
                .build();
    }

    private static AuthorizationManager<RequestAuthorizationContext> atLeast(Scope scope) {
        return only(caller -> caller.may(scope));
    }

    private static AuthorizationManager<RequestAuthorizationContext> only(Predicate<Caller> allowed) {
        return (authentication, context) -> new AuthorizationDecision(
                requireNonNull(authentication.get()).getPrincipal() instanceof Caller caller && allowed.test(caller));
    }
}
