package dev.surety.platform.web;

import dev.surety.platform.RequestMemory;
import dev.surety.platform.database.DatabaseDeadline;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.regex.Pattern;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Gives each request its memory, and a deadline to those whose callers cannot wait. It runs before the caller is looked up. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 10)
class RequestLimitsFilter extends OncePerRequestFilter {
    /** This wait and the pool's test of a connection together stay under five seconds. */
    private static final Duration PATIENCE = Duration.ofSeconds(4);

    private static final Pattern HURRIED = Pattern.compile("/api/v1/gate|/actuator/");

    private final RequestMemory memory;

    RequestLimitsFilter(RequestMemory memory) {
        this.memory = memory;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try (RequestMemory.Holding holding = memory.begin();
                DatabaseDeadline deadline =
                        HURRIED.matcher(request.getServletPath()).lookingAt() ? DatabaseDeadline.in(PATIENCE) : null) {
            chain.doFilter(request, response);
        }
    }
}
