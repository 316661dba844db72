package dev.surety.access;

import static java.util.Objects.requireNonNullElse;

import dev.surety.platform.NodeRole;
import dev.surety.platform.error.ForbiddenException;
import dev.surety.platform.error.NotFoundException;
import dev.surety.platform.web.ExceptionTranslator;
import dev.surety.platform.web.ProblemSender;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.filter.OncePerRequestFilter;

/** Identifies the caller, by a key or token or by a browser's session. */
final class AccessFilter extends OncePerRequestFilter {
    private static final int LARGEST_PUBLIC_BODY = 64 << 10;

    private final Authenticator authenticator;
    private final BrowserSessions sessions;
    private final ProblemSender problems;
    private final NodeRole role;

    AccessFilter(Authenticator authenticator, BrowserSessions sessions, ProblemSender problems, NodeRole role) {
        this.authenticator = authenticator;
        this.sessions = sessions;
        this.problems = problems;
        this.role = role;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try {
            admit(request);
            if (!RouteKinds.NEEDS_NO_DATABASE.matches(request)) {
                identify(request).ifPresent(Caller::become);
            }
        } catch (RuntimeException e) {
            problems.send(ExceptionTranslator.describe(e), request, response);
            return;
        }
        chain.doFilter(request, response);
    }

    private void admit(HttpServletRequest request) {
        if (role == NodeRole.WORKER && !request.getServletPath().startsWith("/actuator/")) {
            throw new NotFoundException("This node only runs jobs. Call one whose surety.role is api or all.");
        }
        if (RouteKinds.PUBLIC.matches(request)
                && (request.getContentLengthLong() > LARGEST_PUBLIC_BODY
                        || request.getHeader(HttpHeaders.TRANSFER_ENCODING) != null)) {
            throw new ForbiddenException("A body sent here must state its length, of at most 64 KB.");
        }
    }

    private Optional<Caller> identify(HttpServletRequest request) {
        if (authenticator.isOpen()) {
            if (CrossOriginCheck.isPossible(request) || !authenticator.answersOpenlyAs(request.getServerName())) {
                throw new ForbiddenException("A service without keys answers only local programs and its own pages.");
            }
            return Optional.of(Caller.ANYONE);
        }
        String credential = credential(request);
        if (credential != null) {
            return authenticator.identify(credential);
        }
        boolean page = RouteKinds.isPage(request);
        if ((page || BrowserSessions.isClaimed(request)) && CrossOriginCheck.isPossible(request)) {
            throw new ForbiddenException("Another site's page cannot act here.");
        }
        // Of the API, the pages need only the downloads.
        return page || RouteKinds.onlyReads(request)
                ? sessions.credential(request).flatMap(authenticator::identify).map(Caller::inBrowser)
                : Optional.empty();
    }

    private static @Nullable String credential(HttpServletRequest request) {
        String authorization = requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), "");
        return authorization.regionMatches(true, 0, "Bearer ", 0, 7)
                ? authorization.substring(7).strip()
                : request.getHeader("X-API-Key");
    }
}
