package dev.surety.support;

import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** Calls the pages over HTTP, as a browser without scripts would. */
public record Site(Api api) {
    public record Attachment(String name, String content) {}

    public static Site of(Api api) {
        return new Site(api.with("Accept", "text/html,*/*;q=0.8"));
    }

    public Document page(String path) {
        return Jsoup.parse(api.get(path).expect(200).text());
    }

    /** Sends a multipart form, whose values are text or {@link Attachment}s. */
    public Api.Answer submit(String path, Map<String, ?> fields) {
        StringBuilder body = new StringBuilder();
        fields.forEach((name, value) -> body.append("--part\r\nContent-Disposition: form-data; name=\"" + name + "\""
                + (value instanceof Attachment file
                        ? "; filename=\"" + file.name() + "\"\r\n\r\n" + file.content()
                        : "\r\n\r\n" + value)
                + "\r\n"));
        return api.with("Content-Type", "multipart/form-data; boundary=part").post(path, body + "--part--\r\n");
    }

    public Site signIn(String key) {
        String cookie = submit("/sign-in", Map.of("key", key)).expect(303).header("Set-Cookie");
        return new Site(api.with("Cookie", StringUtils.substringBefore(cookie, ";")));
    }
}
