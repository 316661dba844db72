package dev.surety.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.surety.platform.ApiException;
import dev.surety.platform.ProblemBody;
import dev.surety.platform.Problems;
import dev.surety.platform.Role;
import dev.surety.platform.StoredJson;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.filter.OncePerRequestFilter;

/** Identifies the caller, and guards a service without keys against web pages that the user happens to visit. */
final class AccessFilter extends OncePerRequestFilter {

    private static final int LARGEST_HOOK = 64 << 10;

    private final Authenticator authenticator;
    private final AccessSettings settings;
    private final Role role;

    AccessFilter(Authenticator authenticator, AccessSettings settings, Role role) {
        this.authenticator = authenticator;
        this.settings = settings;
        this.role = role;
    }

    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return request.getServletPath().startsWith("/actuator/health");
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try {
            if (role == Role.WORKER && request.getServletPath().startsWith("/api/")) {
                throw ApiException.of(
                        HttpStatus.NOT_FOUND, "This node only runs jobs. Call one whose surety.role is api or all.");
            }
            if (authenticator.isOpen() && isForgeable(request)) {
                throw ApiException.of(
                        HttpStatus.FORBIDDEN, "A service without keys answers only local programs and its own pages.");
            }
            // This body is read before its key is known.
            if (request.getServletPath().endsWith("/gate/flagger")
                    && (request.getContentLengthLong() > LARGEST_HOOK
                            || request.getHeader(HttpHeaders.TRANSFER_ENCODING) != null)) {
                throw ApiException.of(HttpStatus.FORBIDDEN, "A webhook must state its length, of at most 64 KB.");
            }
            authenticator.identify(credential(request)).ifPresent(Caller::become);
        } catch (RuntimeException e) {
            ProblemBody problem = Problems.describe(e);
            if (problem.status() == HttpStatus.SERVICE_UNAVAILABLE.value()
                    && request.getServletPath().startsWith("/api/v1/gate")) {
                denyAtGate(request, response, problem.detail());
            } else {
                Problems.send(problem, response);
            }
            return;
        }
        chain.doFilter(request, response);
    }

    /** The gate's callers read only its own form of answer. */
    private static void denyAtGate(HttpServletRequest request, HttpServletResponse response, String reason)
            throws IOException {
        response.setStatus(
                request.getMethod().equals("GET") ? HttpServletResponse.SC_OK : HttpServletResponse.SC_FORBIDDEN);
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        response.getOutputStream()
                .write(StoredJson.write(Map.of("decision", "DENY", "reason", reason))
                        .getBytes(UTF_8));
    }

    private static @Nullable String credential(HttpServletRequest request) {
        String authorization = requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), "");
        return authorization.regionMatches(true, 0, "Bearer ", 0, 7)
                ? authorization.substring(7).strip()
                : request.getHeader("X-API-Key");
    }

    /** A foreign page shows in Origin or Sec-Fetch-Site, and one that rebinds its own name to loopback shows in Host. */
    private boolean isForgeable(HttpServletRequest request) {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        String site = requireNonNullElse(request.getHeader("Sec-Fetch-Site"), "none");
        return (!settings.openToNetwork() && !Authenticator.isLoopback(request.getServerName()))
                || (origin != null
                        && !StringUtils.substringAfter(origin, "://")
                                .equalsIgnoreCase(request.getHeader(HttpHeaders.HOST)))
                || (site.endsWith("-site") && request.getServletPath().startsWith("/api/"));
    }
}
