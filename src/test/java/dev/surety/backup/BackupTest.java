package dev.surety.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Postgres;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class BackupTest {

    @Test
    void aBackupRestoresEverythingAndNodesWithRolesShareOneQueue(@TempDir Path folder) throws IOException {
        Api before = Secured.member("backed-up", "write");
        Map<String, Object> request = Shop.request(before, 1500, 1);
        JsonNode job = before.certify(request);
        String id = job.get("id").asString();
        String trial = "trials/"
                + before.postJson(
                                "trials",
                                Api.plus(
                                        request,
                                        "datasetId",
                                        null,
                                        "candidatePolicyId",
                                        job.at("/certificate/policyId")))
                        .id();
        before.postJson(trial + "/batches", Map.of("datasetId", before.upload("datasets", Shop.log(400, 2))))
                .expect(202);
        before.get(trial + "?wait=600");
        Secured.member("backed-up", "admin")
                .postJson("standards", Map.of("name", "kept"))
                .expect(201);
        Path backup = Files.write(
                folder.resolve("backup.zip"),
                Secured.OPERATOR.get("backup").expect(200).response().body());
        List<String> database = Postgres.freshDatabase();

        try (Node restored =
                Node.start(database, "--surety.restore=" + backup, "--surety.role=api", "--surety.jobs.team-queue=1")) {
            Api after = new Api(restored.api().base(), before.headers());
            assertThat(after.await(id)).isEqualTo(job);
            for (String path : List.of(
                    "certifications/" + id + "/attestation",
                    "datasets/" + request.get("datasetId") + "/content",
                    "standards/kept",
                    trial,
                    "signing-keys")) {
                assertThat(after.get(path).expect(200).text())
                        .isEqualTo(before.get(path).text());
            }
            restored.api().get("policies").expect(401);
            assertThat(restored.jdbc()
                            .sql(
                                    "select tablename from pg_tables where schemaname = 'public' and tablename !~ 'flyway'")
                            .query(String.class)
                            .list())
                    .containsExactlyInAnyOrderElementsOf(DatabaseBackup.TABLES);

            String queued =
                    after.postJson("certifications", request).expect(202).id();
            assertThat(after.get("certifications/" + queued + "?wait=2")
                            .json()
                            .get("status")
                            .asString())
                    .isEqualTo("QUEUED");
            assertThat(after.postJson("certifications", request).expect(429).text())
                    .contains("The team already has");
            try (Node worker = Node.start(database, "--surety.role=worker")) {
                assertThat(after.await(queued).at("/certificate/improvement"))
                        .isEqualTo(job.at("/certificate/improvement"));
                new Api(worker.api().base(), before.headers()).get("policies").expect(404);
            }
        }
        assertThatThrownBy(() ->
                        Node.start(database, "--surety.restore=" + backup, "--logging.level.org.springframework=off"))
                .rootCause()
                .hasMessageContaining("empty database only");
    }

    @Test
    void whatWasStoredBeforeTeamsBelongsToTheDefaultTeamAndGetsSigned() {
        Node source = Node.shared();
        JsonNode job = source.api().certify(Shop.request(source.api(), 1500, 9));
        List<String> database = Postgres.freshDatabase();
        List<String> values = database.stream()
                .map(setting -> StringUtils.substringAfter(setting, "="))
                .toList();
        Flyway first = Flyway.configure()
                .dataSource(values.get(0), values.get(1), values.get(2))
                .target("1")
                .load();
        first.migrate();
        JdbcClient old = JdbcClient.create(first.getConfiguration().getDataSource());
        Function<String, String> rows = table -> source.jdbc()
                .sql("select coalesce(json_agg(t), '[]') from " + table + " t"
                        + (table.equals("blob_chunk")
                                ? " where blob_id in (select id from blob where bytes < 1000000)"
                                : ""))
                .query(String.class)
                .single();
        List<String> tables =
                new ArrayList<>(DatabaseBackup.TABLES.subList(0, DatabaseBackup.TABLES.indexOf("scheduled_tasks")));
        tables.remove("comparison");
        for (String table : tables) {
            old.sql("insert into " + table + " select * from json_populate_recordset(null::" + table + ", ?::json)")
                    .param(rows.apply(table))
                    .update();
        }

        try (Node upgraded = Node.start(database)) {
            assertThat(upgraded.api().await(job.get("id").asString())).isEqualTo(job);
            upgraded.api()
                    .get("certifications/" + job.get("id").asString() + "/evidence")
                    .expect(200);
        }
    }
}
