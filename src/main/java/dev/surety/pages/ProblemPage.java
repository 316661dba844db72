package dev.surety.pages;

import dev.surety.access.RouteKinds;
import dev.surety.platform.web.ProblemBody;
import dev.surety.platform.web.ProblemFormat;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** Shows a problem to a person. One who is not known is asked to sign in. */
@Component
class ProblemPage implements ProblemFormat {
    @Override
    public boolean send(ProblemBody problem, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        if (!RouteKinds.isPage(request)
                || !String.valueOf(request.getHeader(HttpHeaders.ACCEPT)).contains(MediaType.TEXT_HTML_VALUE)) {
            return false;
        }
        if (problem.status() == HttpStatus.UNAUTHORIZED.value()) {
            String query = request.getQueryString() == null ? "" : "?" + request.getQueryString();
            Html.send(
                    "signIn",
                    request.getMethod().equals("GET")
                            ? new SignInPage.Shown(request.getRequestURI() + query, null)
                            : unsent(request.getRequestURI()),
                    response);
        } else {
            Html.send("problem", problem, response);
        }
        return true;
    }

    /** A form is sent to its page's address, or to that with a verb after it. Signing in leads back to the page. */
    private static SignInPage.Shown unsent(String path) {
        return new SignInPage.Shown(
                path.replaceFirst("^(/\\w+/[^/]+)/\\w+$", "$1"),
                "Your sign-in had ended, so "
                        + (path.endsWith("/revoke")
                                ? "the certificate was not revoked, and the gate still counts it"
                                : "nothing was done")
                        + ". Sign in, and send it again.");
    }
}
