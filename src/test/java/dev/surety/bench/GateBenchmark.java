package dev.surety.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.platform.database.EmbeddedDatabase;
import dev.surety.support.Api;
import dev.surety.support.Jar;
import dev.surety.support.Shop;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** The gate under a bounded load on loopback, with 100,000 certificates stored and every worker busy. */
public final class GateBenchmark {

    private static final String KEY = "the-operator-key-of-the-benchmark";
    private static final int CERTIFICATES = 100_000;
    private static final int CALLERS = 8;

    private GateBenchmark() {}

    public static void main(String[] args) throws Exception {
        System.setProperty("http.maxConnections", Integer.toString(CALLERS));
        Path folder = Files.createTempDirectory("surety-gate");
        try (EmbeddedDatabase database = new EmbeddedDatabase(folder);
                Jar jar = Jar.start(
                        folder,
                        "2g",
                        "--spring.datasource.url=" + database.url(),
                        "--spring.datasource.username=" + EmbeddedDatabase.USER,
                        "--spring.datasource.password=" + database.password(),
                        "--surety.access.admin-key=" + KEY)) {
            Api api = jar.api().with("Authorization", "Bearer " + KEY);
            JdbcClient jdbc = JdbcClient.create(
                    new DriverManagerDataSource(database.url(), EmbeddedDatabase.USER, database.password()));
            String baseline = api.certify(Shop.request(api, 1500, 1))
                    .at("/certificate/baselineSha256")
                    .asString();
            copyCertificate(jdbc);
            String key = api.postJson("keys", Map.of("name", "load", "scopes", List.of("check")))
                    .json()
                    .get("key")
                    .asString();
            int port = URI.create(api.base()).getPort();
            Map<String, Object> request = Shop.request(api, 300_000, 2);
            load(port, key, baseline, 45);
            System.out.println("idle: " + load(port, key, baseline, 10));

            List<Api.Answer> flood = IntStream.range(0, 150)
                    .parallel()
                    .mapToObj(i -> api.postJson("certifications", request))
                    .toList();
            System.out.println("busy: " + load(port, key, baseline, 15) + "; then still queued: "
                    + jdbc.sql("select count(*) from certification where status = 'QUEUED'")
                            .query(Long.class)
                            .single());
            List<String> acknowledged = flood.stream()
                    .filter(answer -> answer.status() == 202)
                    .map(Api.Answer::id)
                    .toList();
            System.out.printf(
                    "flood: %d accepted, %d told 429, %d succeeded%n",
                    acknowledged.size(),
                    flood.stream().filter(answer -> answer.status() == 429).count(),
                    acknowledged.stream()
                            .filter(id -> api.await(id).has("certificate"))
                            .count());
        }
        FileUtils.deleteQuietly(folder.toFile());
    }

    /** The copies differ in their ids and in their candidate's digest, which is a number. */
    private static void copyCertificate(JdbcClient jdbc) {
        for (String table : List.of("certification", "certificate")) {
            jdbc.sql("""
                    insert into TABLE select copy.* from TABLE original, generate_series(1, ?) n,
                    jsonb_populate_record(original, jsonb_build_object('id', md5(n::text), 'candidate_sha256', lpad(n::text, 64, '0'))) copy""".replace("TABLE", table)).param(CERTIFICATES).update();
        }
        jdbc.sql("analyze").update();
    }

    private static String load(int port, String key, String baseline, int seconds) throws Exception {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
        ExecutorService callers = Executors.newFixedThreadPool(CALLERS);
        DoubleArrayList millis = new DoubleArrayList();
        for (Future<DoubleArrayList> caller : callers.invokeAll(
                Collections.<Callable<DoubleArrayList>>nCopies(CALLERS, () -> ask(port, key, baseline, end)))) {
            millis.addAll(caller.get());
        }
        callers.shutdown();
        millis.sort(null);
        return String.format(
                Locale.ROOT,
                "%d ALLOWs a second, 99th percentile %.0f ms",
                millis.size() / seconds,
                millis.getDouble(millis.size() * 99 / 100));
    }

    /** The older client takes far less of the machine that it shares with the service. */
    private static DoubleArrayList ask(int port, String key, String baseline, long end) throws IOException {
        DoubleArrayList millis = new DoubleArrayList();
        for (long started = System.nanoTime(); started < end; started = System.nanoTime()) {
            String policy = StringUtils.leftPad(
                    Integer.toString(1 + ThreadLocalRandom.current().nextInt(CERTIFICATES)), 64, '0');
            URLConnection call = URI.create(
                            "http://127.0.0.1:" + port + "/api/v1/gate?policy=" + policy + "&baseline=" + baseline)
                    .toURL()
                    .openConnection();
            call.setRequestProperty("Authorization", "Bearer " + key);
            try (InputStream answer = call.getInputStream()) {
                assertThat(new String(answer.readAllBytes(), UTF_8)).contains("ALLOW");
            }
            millis.add((System.nanoTime() - started) / 1e6);
        }
        return millis;
    }
}
