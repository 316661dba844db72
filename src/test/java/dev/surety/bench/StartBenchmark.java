package dev.surety.bench;

import dev.surety.support.Jar;
import dev.surety.support.Shop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.ArrayUtils;

/** Times the start until readiness on an existing data folder. Its arguments are other jars, which take turns with the launcher and this jar. */
public final class StartBenchmark {
    private static final int TURNS = 5;

    private StartBenchmark() {}

    public static void main(String[] args) throws IOException {
        Path folder = Files.createTempDirectory("surety-starts");
        String[] jars = ArrayUtils.insert(0, args, "surety", "target/surety.jar");
        double[][] seconds = new double[jars.length][TURNS];
        try {
            for (int turn = -1; turn < TURNS; turn++) {
                for (int i = 0; i < jars.length; i++) {

                    long started = System.nanoTime();
                    try (Jar jar = Jar.start(Path.of(jars[i]), folder.resolve("data" + i), "512m")) {
                        seconds[i][Math.max(0, turn)] = (System.nanoTime() - started) / 1e9;
                        long ready = System.nanoTime();
                        jar.api().upload("policies", Shop.BASELINE);
                        System.out.printf(
                                Locale.ROOT,
                                "%s: ready in %.1f s, and a first upload in %.1f s more%n",
                                jars[i],
                                seconds[i][Math.max(0, turn)],
                                (System.nanoTime() - ready) / 1e9);
                    }
                }
            }
        } finally {
            FileUtils.deleteQuietly(folder.toFile());
        }
        for (int i = 0; i < jars.length; i++) {
            Arrays.sort(seconds[i]);
            System.out.printf(Locale.ROOT, "%s: median %.1f s%n", jars[i], seconds[i][TURNS / 2]);
        }
    }
}
