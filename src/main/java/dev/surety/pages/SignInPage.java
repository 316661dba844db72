package dev.surety.pages;

import dev.surety.access.Authenticator;
import dev.surety.access.BrowserSessions;
import dev.surety.access.Caller;
import dev.surety.access.Scope;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.View;

/** Takes a key or token from a person, since a browser cannot send one as a header. */
@Controller
class SignInPage {
    private final Authenticator authenticator;
    private final BrowserSessions sessions;

    SignInPage(Authenticator authenticator, BrowserSessions sessions) {
        this.authenticator = authenticator;
        this.sessions = sessions;
    }

    /** @param next where the person was going */
    record Shown(String next, @Nullable String refusal) {}

    @GetMapping("/sign-in")
    View show() {
        return authenticator.isOpen() ? Html.seeOther("/") : Html.page("signIn", new Shown("/", null));
    }

    @PostMapping("/sign-in")
    View signIn(
            @RequestParam(defaultValue = "") String key,
            @RequestParam(defaultValue = "/") String next,
            HttpServletRequest request,
            HttpServletResponse response) {
        Optional<Caller> caller = authenticator.identify(key.strip());
        if (caller.isEmpty() || !caller.get().may(Scope.READ)) {
            response.setStatus(HttpServletResponse.SC_FORBIDDEN);
            return Html.page(
                    "signIn",
                    new Shown(
                            next,
                            caller.isEmpty()
                                    ? "This key is not valid. It may have been revoked."
                                    : "This key can only ask the gate. Pages need the scope read."));
        }
        response.addHeader(
                HttpHeaders.SET_COOKIE, sessions.begin(key.strip(), request).toString());
        // Browsers take //host and /\host for another site.
        return Html.seeOther(next.matches("/\\w[!-~]{0,2000}") ? next : "/");
    }

    @PostMapping("/sign-out")
    View signOut(HttpServletRequest request, HttpServletResponse response) {
        response.addHeader(HttpHeaders.SET_COOKIE, sessions.end(request).toString());
        return Html.seeOther("/sign-in");
    }
}
