package dev.surety.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Api;
import dev.surety.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

/** flagd's own evaluator, which runs in Node.js. */
final class Flagd {
    /** Stands for NaN in a context. */
    static final Map<String, Boolean> NAN = Map.of("NaN", true);

    private static final Path FOLDER = Path.of("src/test/flagd");

    private Flagd() {}

    /** Returns for each definition and each context the flags' answers: null for the code's own default, or else an error's code. */
    static List<List<Map<String, @Nullable Object>>> evaluate(
            List<String> definitions, List<? extends Map<String, ?>> contexts) throws IOException {
        Programs.require(Files.isDirectory(FOLDER.resolve("node_modules")), "flagd's evaluator");
        Path input = Files.createTempFile("flagd", ".json");
        try {
            Api.JSON.writeValue(input, Map.of("definitions", definitions, "contexts", contexts));
            String output = Programs.run(
                    List.of(
                            Programs.find("node").getPath(),
                            FOLDER.resolve("evaluate.mjs").toString(),
                            input.toString()),
                    Map.of());
            assertThat(output).startsWith("0 [");
            return Api.JSON.readValue(output.substring(2), new TypeReference<>() {});
        } finally {
            Files.delete(input);
        }
    }
}
