package dev.surety.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.platform.web.ExceptionTranslator;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Postgres;
import dev.surety.support.Relay;
import dev.surety.support.Site;
import java.io.IOException;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.apache.commons.lang3.StringUtils;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.web.multipart.MultipartException;

class OutageTest {
    @Test
    void withoutADatabaseEachCallerIsRefusedInItsOwnForm() throws SQLException {
        try (Node node = Node.start(
                Postgres.freshDatabase(),
                "--surety.role=api",
                "--spring.datasource.hikari.maximum-pool-size=3",
                "--spring.datasource.hikari.connection-timeout=250")) {
            DataSource pool = node.context().getBean(DataSource.class);
            List<Connection> all = List.of(pool.getConnection(), pool.getConnection(), pool.getConnection());
            Api api = node.api();

            assertThat(api.get("gate").expect(200).json().get("decision").asString())
                    .isEqualTo("DENY");
            assertThat(api.postJson("gate/flagger", "{}")
                            .expect(403)
                            .json()
                            .get("decision")
                            .asString())
                    .isEqualTo("DENY");
            assertThat(api.get("policies").expect(503).header("Retry-After")).isEqualTo("5");
            assertThat(Site.of(api).api().get("/certifications").expect(503).text())
                    .contains("<h1>", "database is unavailable");
            api.get("/assets/base.css").expect(200);
            api.get("/actuator/health/liveness").expect(200);

            for (Connection connection : all) {
                connection.close();
            }
        }
    }

    @Test
    @Timeout(120)
    void aFrozenDatabaseDoesNotHoldTheGateOrTheProbes() throws IOException {
        List<String> database = new ArrayList<>(Postgres.freshDatabase());
        URI server = URI.create(StringUtils.substringAfter(database.get(0), "jdbc:"));
        try (Relay relay = new Relay(server.getHost(), server.getPort())) {
            database.set(0, "--spring.datasource.url=jdbc:postgresql://127.0.0.1:" + relay.port() + server.getPath());
            try (Node node = Node.start(database, "--surety.role=api")) {
                String question = "gate?policy=%1$s&baseline=%1$s".formatted("0".repeat(64));
                assertThat(node.api().get(question).text()).contains("No ACCEPT");
                // The connection was used a moment ago, so the pool hands it out untested.
                relay.freeze(true);
                assertThat(node.api().get(question).expect(200).text()).contains("DENY", "unavailable");
                node.api().get("/actuator/health/readiness").expect(503);
                relay.freeze(false);
                Awaitility.await()
                        .atMost(Duration.ofMinutes(1))
                        .until(() -> node.api().get(question).text().contains("No ACCEPT"));
            }
        }
    }

    @Test
    void aFullDiskAndAFullHeapAreNamedAndNeverBlamedOnTheRequest() {
        for (Exception full : List.of(
                new DataAccessResourceFailureException("", new SQLException("could not extend file", "53100")),
                new MultipartException("", new IOException("No space left on device")))) {
            assertThat(ExceptionTranslator.describe(full).status()).isEqualTo(507);
            assertThat(ExceptionTranslator.explain(full)).contains("disk is full");
        }
        assertThat(ExceptionTranslator.describe(new MultipartException("", new OutOfMemoryError()))
                        .status())
                .isEqualTo(503);
    }
}
