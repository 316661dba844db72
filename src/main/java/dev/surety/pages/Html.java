package dev.surety.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpHeaders;
import org.springframework.web.servlet.View;

/** Sends a template as a page. */
final class Html {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'";
    private static final TemplateEngine TEMPLATES = TemplateEngine.createPrecompiled(
            null, ContentType.Html, Html.class.getClassLoader(), Html.class.getPackageName());

    private Html() {}

    static View page(String template, Object content) {
        return (model, request, response) -> send(template, content, response);
    }

    /** Renders first, so that a failure never leaves half a certificate on the screen. */
    static void send(String template, Object content, HttpServletResponse response) throws IOException {
        StringOutput page = new StringOutput();
        TEMPLATES.render(template + ".jte", content, page);
        response.setContentType("text/html;charset=UTF-8");
        response.setHeader("Content-Security-Policy", POLICY);
        response.setHeader("Referrer-Policy", "same-origin");
        response.getOutputStream().write(page.toString().getBytes(UTF_8));
    }

    /** Sends the browser on to a path of this service. */
    static View seeOther(String path) {
        return (model, request, response) -> {
            response.setStatus(HttpServletResponse.SC_SEE_OTHER);
            response.setHeader(HttpHeaders.LOCATION, path);
        };
    }
}
