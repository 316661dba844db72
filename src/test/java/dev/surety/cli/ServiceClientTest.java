package dev.surety.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.support.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServiceClientTest {
    @Test
    void aRefusalShowsEachOfItsErrors(@TempDir Path folder) throws IOException {
        Path log = Files.writeString(folder.resolve("log.csv"), "action,reward\nold,first\nold,second\n");
        assertThat(Cli.run("certify", "--log", log, "--baseline-action", "old").err())
                .contains("first", "Line 3", "second");
    }
}
