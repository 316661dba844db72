package dev.surety.platform.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.platform.StartupRefusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.LivenessState;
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

    @Test
    void aServerThatIsKilledComesBackOnItsPortAndTheNodeIsNotLiveWhileItCannot(@TempDir Path folder)
            throws IOException {
        try (EmbeddedDatabase database = new EmbeddedDatabase(folder)) {
            JdbcClient jdbc = connect(database, database.password());
            jdbc.sql("create table kept as select 42 as answer").update();
            List<Object> states = new ArrayList<>();
            DatabaseSupervisor supervisor = new DatabaseSupervisor(
                    database, event -> states.add(((AvailabilityChangeEvent<?>) event).getState()));
            Path data = folder.resolve("postgres/data");
            Path hidden = Files.move(data.resolve("pg_hba.conf"), folder.resolve("hidden"));
            ProcessHandle.of(Long.parseLong(
                            Files.readAllLines(data.resolve("postmaster.pid")).get(0)))
                    .orElseThrow()
                    .destroyForcibly();
            Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> {
                supervisor.check();
                return states.contains(LivenessState.BROKEN);
            });
            Files.move(hidden, data.resolve("pg_hba.conf"));
            Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> {
                supervisor.check();
                return states.contains(LivenessState.CORRECT);
            });
            assertThat(jdbc.sql(
                                    "select answer || current_setting('fsync') || current_setting('listen_addresses') from kept")
                            .query(String.class)
                            .single())
                    .isEqualTo("42on127.0.0.1");
            assertThat(data.resolve("PG_VERSION")).content().isEqualToIgnoringNewLines(EmbeddedDatabase.MAJOR_VERSION);
        }
    }

    @Test
    void aFolderOfAnotherMajorVersionIsRefusedUntouched(@TempDir Path folder) throws IOException {
        Path version = Files.writeString(
                Files.createDirectories(folder.resolve("postgres/data")).resolve("PG_VERSION"), "17\n");
        assertThatThrownBy(() -> new EmbeddedDatabase(folder))
                .isInstanceOf(StartupRefusal.class)
                .hasMessageContainingAll("PostgreSQL 17", "surety.restore");
        assertThat(version.getParent().toFile().list()).containsExactly("PG_VERSION");
    }

    private static JdbcClient connect(EmbeddedDatabase database, String password) {
        return JdbcClient.create(new DriverManagerDataSource(database.url(), EmbeddedDatabase.USER, password));
    }
}
