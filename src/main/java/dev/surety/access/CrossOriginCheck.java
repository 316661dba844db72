package dev.surety.access;

import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.lang3.StringUtils;
import org.springframework.http.HttpHeaders;

/** Recognises what a page of another origin makes a browser send, with whatever authority the browser has. */
final class CrossOriginCheck {
    private CrossOriginCheck() {}

    /**
     * Returns whether the request could be a cross-site forgery. A link to one of our pages is harmless, since a page
     * changes nothing and the linking one cannot read it.
     */
    static boolean isPossible(HttpServletRequest request) {
        return isFromElsewhere(request) && !(RouteKinds.onlyReads(request) && RouteKinds.isPage(request));
    }

    /** Browsers send Sec-Fetch-Site only over TLS and to loopback, and Origin with every POST. */
    private static boolean isFromElsewhere(HttpServletRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null) {
            return !site.equals("same-origin") && !site.equals("none");
        }
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        return origin != null
                && !StringUtils.substringAfter(origin, "://").equalsIgnoreCase(request.getHeader(HttpHeaders.HOST));
    }
}
