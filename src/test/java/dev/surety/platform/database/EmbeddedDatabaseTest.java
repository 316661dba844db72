package dev.surety.platform.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class EmbeddedDatabaseTest {

    @Test
    void isDurableWantsItsPasswordAndSurvivesAStalePidFile(@TempDir Path folder) throws IOException {
        try (EmbeddedDatabase database = new EmbeddedDatabase(folder)) {
            JdbcClient jdbc = connect(database, database.password());
            assertThat(Stream.of("fsync", "synchronous_commit", "listen_addresses")
                            .map(name ->
                                    jdbc.sql("show " + name).query(String.class).single()))
                    .containsExactly("on", "on", "127.0.0.1");
            assertThatThrownBy(() ->
                            connect(database, "wrong").sql("select 1").query().listOfRows())
                    .rootCause()
                    .hasMessageContaining("password authentication failed");
            jdbc.sql("create table kept as select 42 as answer").update();
        }
        // After a reboot, the number may belong to any other process.
        Files.writeString(
                folder.resolve("postgres/data/postmaster.pid"),
                ProcessHandle.current().pid() + "\n");

        try (EmbeddedDatabase database = new EmbeddedDatabase(folder)) {
            assertThat(connect(database, database.password())
                            .sql("select answer from kept")
                            .query(Integer.class)
                            .single())
                    .isEqualTo(42);
        }
    }

    private static JdbcClient connect(EmbeddedDatabase database, String password) {
        return JdbcClient.create(new DriverManagerDataSource(database.url(), EmbeddedDatabase.USER, password));
    }
}
