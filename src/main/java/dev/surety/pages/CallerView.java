package dev.surety.pages;

import dev.surety.access.BrowserSessions;
import dev.surety.access.Caller;
import dev.surety.access.Scope;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** What the page's frame shows of the caller. */
record CallerView(String team, boolean mayRead, boolean mayWrite, boolean signedIn) {
    static CallerView current() {
        Caller caller = Caller.current();
        HttpServletRequest request =
                ((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes()).getRequest();
        return new CallerView(
                caller.team(),
                caller.may(Scope.READ),
                caller.may(Scope.WRITE),
                caller.may(Scope.READ) && BrowserSessions.isClaimed(request));
    }
}
