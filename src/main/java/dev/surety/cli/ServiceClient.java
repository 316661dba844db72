package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.platform.web.MessagePart;
import dev.surety.platform.web.ProblemBody;
import dev.surety.upload.FileOptions;
import dev.surety.upload.ReadingReport.WarningParts;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import picocli.CommandLine.Option;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A running service, as the command line reaches it. */
final class ServiceClient {

    private static final int BAR = 30;

    /** Names need no quotes, which a shell makes awkward. */
    static final JsonMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_UNQUOTED_PROPERTY_NAMES)
            .build();

    @Option(
            names = "--url",
            description =
                    "The service: SURETY_URL, or else http://127.0.0.1:8080. The key is read from SURETY_API_KEY.")
    private String url = requireNonNullElse(System.getenv("SURETY_URL"), "http://127.0.0.1:8080");

    /** The warnings that have been printed. A certificate repeats those of its uploads. */
    private final Set<String> shown = new HashSet<>();

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();

    byte[] get(String path, Map<String, String> query) throws IOException, InterruptedException {
        return send(request(path, query).timeout(Duration.ofSeconds(60)), path);
    }

    /** Shows a job's progress until it ends, and returns it as it is then. */
    JsonNode follow(String kind, JsonNode queued, PrintWriter err) throws IOException, InterruptedException {
        JsonNode job = queued;
        while (job.path("status").asString().matches("QUEUED|RUNNING")) {
            job = JSON.readTree(get(kind + "/" + job.path("id").asString(), Map.of("wait", "1")));
            int done = (int) (BAR * job.path("progress").asDouble());
            err.printf(
                            "\r[%s%s] %-9s",
                            "#".repeat(done),
                            " ".repeat(BAR - done),
                            job.path("status").asString())
                    .flush();
        }
        err.println();
        if (!job.path("status").asString().equals("SUCCEEDED")) {
            throw new IOException("The job ended as " + job.path("status").asString() + ". "
                    + job.path("failure").asString(""));
        }
        return job;
    }

    /** Prints a certificate's warnings, less those that have been printed before. */
    void warnOf(JsonNode certificate, PrintWriter err) {
        certificate
                .path("warnings")
                .valueStream()
                .map(JsonNode::asString)
                .filter(shown::add)
                .forEach(warning -> err.println("warning: " + warning));
    }

    String page(String path) {
        return StringUtils.stripEnd(url, "/") + "/" + path;
    }

    String upload(String kind, Path file, Map<String, String> options, PrintWriter err)
            throws IOException, InterruptedException {
        return upload(kind, String.valueOf(file.getFileName()), HttpRequest.BodyPublishers.ofFile(file), options, err);
    }

    String upload(
            String kind, String name, HttpRequest.BodyPublisher file, Map<String, String> options, PrintWriter err)
            throws IOException, InterruptedException {
        Map<String, String> query = new LinkedHashMap<>(options);
        query.putIfAbsent("name", FileOptions.nameFrom(name));
        JsonNode upload = JSON.readTree(send(
                request(kind, query)
                        .header("Content-Type", "application/octet-stream")
                        .POST(file),
                kind));
        Map<String, List<MessagePart>> parts = new HashMap<>();
        for (JsonNode each : upload.at("/reading/warningParts")) {
            WarningParts known = JSON.treeToValue(each, WarningParts.class);
            parts.put(known.warning(), known.parts());
        }
        for (JsonNode warning : upload.path("warnings")) {
            String text = warning.asString();
            shown.add(text);
            err.println("warning: " + name + ": "
                    + MessagePart.toMessage(text, parts.get(text)).in(FlagWording.ofRoute(kind)));
        }
        return upload.path("id").asString();
    }

    JsonNode post(String path, JsonNode body) throws IOException, InterruptedException {
        return JSON.readTree(send(
                request(path, Map.of())
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(body.toString())),
                path));
    }

    private HttpRequest.Builder request(String path, Map<String, String> query) {
        String parameters = query.entrySet().stream()
                .map(entry ->
                        URLEncoder.encode(entry.getKey(), UTF_8) + "=" + URLEncoder.encode(entry.getValue(), UTF_8))
                .collect(joining("&"));
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(page("api/v1/" + path) + (query.isEmpty() ? "" : "?" + parameters)));
        String key = System.getenv("SURETY_API_KEY");
        return key == null ? request : request.header("Authorization", "Bearer " + key.replaceAll("\\s", ""));
    }

    private byte[] send(HttpRequest.Builder request, String path) throws IOException, InterruptedException {
        HttpResponse<byte[]> response = client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        if (response.statusCode() / 100 == 2) {
            return response.body();
        }
        boolean problem =
                response.headers().firstValue("Content-Type").orElse("").startsWith("application/problem+json");
        throw new IOException("The service answered " + response.statusCode()
                + (problem ? ": " + explain(JSON.readValue(response.body(), ProblemBody.class), path) : "."));
    }

    private static String explain(ProblemBody problem, String path) {
        return requireNonNullElse(problem.errors(), List.of(ProblemBody.Item.of(problem.detail()))).stream()
                .map(FlagWording.ofRoute(path)::sentence)
                .collect(joining(System.lineSeparator() + "  "));
    }
}
