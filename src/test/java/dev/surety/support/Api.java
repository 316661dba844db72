package dev.surety.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls a running service over HTTP, as a user's script would. */
public record Api(String base, Map<String, String> headers) {

    public static final JsonMapper JSON = new JsonMapper();

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public record Answer(HttpResponse<byte[]> response) {

        public int status() {
            return response.statusCode();
        }

        public String text() {
            return new String(response.body(), UTF_8);
        }

        public JsonNode json() {
            return JSON.readTree(response.body());
        }

        public String header(String name) {
            return response.headers().firstValue(name).orElse(null);
        }

        public Answer expect(int status) {
            assertThat(status()).as(this::text).isEqualTo(status);
            return this;
        }

        public String id() {
            return json().get("id").asString();
        }
    }

    public static Api at(int port) {
        return new Api("http://127.0.0.1:" + port, Map.of());
    }

    public Api with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Api(base, more);
    }

    /** A path without a leading slash is under /api/v1. */
    public Answer get(String path) {
        return send("GET", path, HttpRequest.BodyPublishers.noBody());
    }

    public Answer delete(String path) {
        return send("DELETE", path, HttpRequest.BodyPublishers.noBody());
    }

    public Answer post(String path, String body) {
        return post(path, body.getBytes(UTF_8));
    }

    public Answer post(String path, byte[] body) {
        return send("POST", path, HttpRequest.BodyPublishers.ofByteArray(body));
    }

    public Answer postJson(String path, Object body) {
        return with("Content-Type", "application/json")
                .post(path, body instanceof String text ? text : JSON.writeValueAsString(body));
    }

    public String upload(String path, String table) {
        return post(path, table).expect(201).id();
    }

    public JsonNode await(String id) {
        return get("certifications/" + id + "?wait=600").expect(200).json();
    }

    /** Submits, waits, and returns the certification, which must have succeeded. */
    public JsonNode certify(Map<String, ?> request) {
        JsonNode certification =
                await(postJson("certifications", request).expect(202).id());
        assertThat(certification.get("status").asString())
                .as(certification::toString)
                .isEqualTo("SUCCEEDED");
        return certification;
    }

    public static Map<String, Object> plus(Map<String, ?> request, Object... fields) {
        Map<String, Object> more = new HashMap<>(request);
        for (int i = 0; i < fields.length; i += 2) {
            more.put((String) fields[i], fields[i + 1]);
        }
        more.values().removeIf(Objects::isNull);
        return more;
    }

    /** Sends only the head, so that the caller sets the body's pace. */
    public Socket beginPost(String path, long length, String moreHeaders) throws IOException {
        Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), URI.create(base).getPort());
        StringBuilder head = new StringBuilder(
                "POST /api/v1/%s HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: %d\r\n"
                        .formatted(path, length));
        headers.forEach(
                (name, value) -> head.append(name).append(": ").append(value).append("\r\n"));
        socket.getOutputStream().write((head + moreHeaders + "\r\n").getBytes(UTF_8));
        return socket;
    }

    public Answer send(String method, String path, HttpRequest.BodyPublisher body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(base + (path.startsWith("/") ? path : "/api/v1/" + path)))
                .method(method, body);
        headers.forEach(request::header);
        try {
            return new Answer(CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofByteArray()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
