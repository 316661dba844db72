package dev.surety.bench;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Jar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;

/** Times a trial's 10th and 100th batch through HTTP, from the upload to the look. */
public final class BatchBenchmark {
    private static final int ROWS = 20_000;
    private static final int NEIGHBOURS = 3;
    private static final Instant FIRST_DAY = Instant.parse("2025-01-06T00:00:00Z");

    private BatchBenchmark() {}

    public static void main(String[] args) throws IOException {
        Path folder = Files.createTempDirectory("surety-batches");
        try (Jar jar = Jar.start(folder, "1g")) {
            // A cold service would flatter the later batches.
            trial(jar.api(), 0, 40);
            double[] seconds = trial(jar.api(), 40, 100 + NEIGHBOURS);
            double early = around(seconds, 10);
            double late = around(seconds, 100);
            System.out.printf(
                    Locale.ROOT, "The 10th takes %.3f s and the 100th %.3f s: %.2f times%n", early, late, late / early);
        } finally {
            FileUtils.deleteQuietly(folder.toFile());
        }
    }

    private static double around(double[] seconds, int batch) {
        return Figure.median(Arrays.stream(seconds, batch - 1 - NEIGHBOURS, batch + NEIGHBOURS));
    }

    private static double[] trial(Api api, int firstDay, int batches) {
        Map<String, Object> request = Map.of(
                "baselinePolicyId", api.upload("policies", "action\nold\n"),
                "candidatePolicyId", api.upload("policies", "action\nnew\n"),
                "rewardRange", Map.of("min", 0, "max", 1));
        String trial = "trials/" + api.postJson("trials", request).expect(201).id();
        double[] seconds = new double[batches];
        for (int batch = 0; batch < batches; batch++) {
            String log = day(firstDay + batch);
            long started = System.nanoTime();
            api.postJson(trial + "/batches", Map.of("datasetId", api.upload("datasets", log)))
                    .expect(202);
            assertThat(api.get(trial + "?wait=600").json().get("looks")).hasSize(batch + 1);
            seconds[batch] = (System.nanoTime() - started) / 1e9;
        }
        return seconds;
    }

    private static String day(int day) {
        SplittableRandom random = new SplittableRandom(day);
        return IntStream.range(0, ROWS)
                .mapToObj(row -> FIRST_DAY.plusSeconds(86_400L * day + 86_400L * row / ROWS)
                        + (random.nextBoolean() ? ",new," : ",old,")
                        + (random.nextDouble() < 0.1)
                        + ",0.5")
                .collect(joining("\n", "time,action,reward,propensity\n", "\n"));
    }
}
