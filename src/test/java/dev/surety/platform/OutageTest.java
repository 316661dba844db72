package dev.surety.platform;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Postgres;
import dev.surety.support.Site;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

class OutageTest {
    @Test
    void withoutADatabaseEachCallerIsRefusedInItsOwnForm() throws SQLException {
        try (Node node = Node.start(
                Postgres.freshDatabase(),
                "--surety.role=api",
                "--spring.datasource.hikari.maximum-pool-size=3",
                "--spring.datasource.hikari.connection-timeout=250")) {
            DataSource pool = node.context().getBean(HikariDataSource.class);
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
}
