package dev.surety.access;

import static org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher.pathPattern;

import jakarta.servlet.http.HttpServletRequest;
import org.springframework.http.HttpMethod;
import org.springframework.security.web.util.matcher.AndRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** The kinds of route that access rules tell apart. */
public final class RouteKinds {
    /** Matches the routes that must answer while the database is down, so nobody is identified for them. */
    static final RequestMatcher NEEDS_NO_DATABASE =
            new OrRequestMatcher(pathPattern("/actuator/health/**"), pathPattern("/assets/**"));

    /** Matches the routes that need no key. Flagger cannot send headers, so its route finds the key in the body. */
    static final RequestMatcher PUBLIC = new OrRequestMatcher(
            NEEDS_NO_DATABASE,
            pathPattern("/swagger-ui/**"),
            pathPattern("/swagger-ui.html"),
            pathPattern("/v3/api-docs/**"),
            pathPattern("/v3/api-docs.yaml"),
            pathPattern("/sign-in"),
            pathPattern("/sign-out"),
            reading("/api/v1/signing-keys/**"),
            pathPattern(HttpMethod.POST, "/api/v1/gate/flagger"));

    private RouteKinds() {}

    static RequestMatcher reading(String path) {
        return new AndRequestMatcher(RouteKinds::onlyReads, pathPattern(path));
    }

    static boolean onlyReads(HttpServletRequest request) {
        return HttpMethod.GET.matches(request.getMethod()) || HttpMethod.HEAD.matches(request.getMethod());
    }

    /** Returns whether the route is for people, and not for programs. */
    public static boolean isPage(HttpServletRequest request) {
        return !request.getServletPath().matches("(?s)/(api|actuator|v3)(/.*)?");
    }
}
