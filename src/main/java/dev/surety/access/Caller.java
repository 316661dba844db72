package dev.surety.access;

import java.util.List;
import java.util.function.Supplier;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * Who is acting. Every query on uploads and certifications is limited to the current caller's team.
 *
 * @param operator whether the caller runs the service itself, and so may make any team's keys and take backups
 */
public record Caller(String team, String name, Scope scope, boolean operator) {

    public static final String DEFAULT_TEAM = "default";

    static final String TEAM_NAME = "^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$";

    /** This caller stands for whoever calls a service without keys. */
    static final Caller ANYONE = new Caller(DEFAULT_TEAM, "anonymous", Scope.ADMIN, true);

    /** No team has this name, so a thread without a caller sees nothing. */
    private static final Caller NOBODY = new Caller("", "nobody", Scope.CHECK, false);

    public static Caller current() {
        Authentication authentication = SecurityContextHolder.getContext().getAuthentication();
        return authentication != null && authentication.getPrincipal() instanceof Caller caller ? caller : NOBODY;
    }

    /** Returns the caller that stands for the service itself, working for a team. */
    public static Caller workerFor(String team) {
        return new Caller(team, "worker", Scope.WRITE, false);
    }

    public boolean may(Scope needed) {
        return scope.compareTo(needed) >= 0;
    }

    /**
     * Returns this caller with the rights of a browser session. A session can do no more than the pages offer, so a
     * stolen cookie makes no keys and takes no backups.
     */
    Caller inBrowser() {
        return new Caller(team, name, may(Scope.WRITE) ? Scope.WRITE : scope, false);
    }

    public <T> T call(Supplier<T> work) {
        SecurityContext before = SecurityContextHolder.getContext();
        become();
        try {
            return work.get();
        } finally {
            SecurityContextHolder.setContext(before);
        }
    }

    void become() {
        SecurityContext context = SecurityContextHolder.createEmptyContext();
        context.setAuthentication(UsernamePasswordAuthenticationToken.authenticated(this, null, List.of()));
        SecurityContextHolder.setContext(context);
    }
}
