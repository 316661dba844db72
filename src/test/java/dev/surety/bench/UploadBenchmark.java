package dev.surety.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Jar;
import dev.surety.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.io.FileUtils;

/** Times the upload of a 5-million-row CSV, in turns with DuckDB loading it into a file. Its argument is DuckDB's command line program. */
public final class UploadBenchmark {
    private static final int TURNS = 5;

    private UploadBenchmark() {}

    public static void main(String[] args) throws IOException {
        Path folder = Files.createTempDirectory("surety-uploads");
        try (Jar jar = Jar.start(folder, "2g")) {
            Path file =
                    Generated.write(Generated.log(Generated.garnet(1000, 4, 8), 5_000_000), folder.resolve("log.csv"));
            double[] ours = new double[TURNS];
            double[] theirs = new double[TURNS];
            for (int turn = 0; turn < TURNS; turn++) {
                long started = System.nanoTime();
                Generated.upload(jar.api(), "datasets", file);
                long between = System.nanoTime();
                assertThat(Programs.run(
                                List.of(
                                        args[0],
                                        folder.resolve(turn + ".duckdb").toString(),
                                        "create table log as from read_csv('" + file + "'); checkpoint"),
                                Map.of()))
                        .startsWith("0 ");
                ours[turn] = (between - started) / 1e9;
                theirs[turn] = (System.nanoTime() - between) / 1e9;
                System.out.printf(Locale.ROOT, "Surety %.2f s, DuckDB %.2f s%n", ours[turn], theirs[turn]);
            }
            Arrays.sort(ours);
            Arrays.sort(theirs);
            System.out.printf(
                    Locale.ROOT,
                    "By the medians, %.0f%% of DuckDB's rate%n",
                    100 * theirs[TURNS / 2] / ours[TURNS / 2]);
        } finally {
            FileUtils.deleteQuietly(folder.toFile());
        }
    }
}
