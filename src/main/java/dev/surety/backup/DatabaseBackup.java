package dev.surety.backup;

import dev.surety.platform.StartupRefusal;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.flyway.autoconfigure.FlywayMigrationStrategy;
import org.springframework.stereotype.Component;

/** Copies every table out of one snapshot, and back into an empty database. The embedded server has no pg_dump. */
@Component
class DatabaseBackup implements FlywayMigrationStrategy {

    /** Each table comes after those that it refers to. */
    static final List<String> TABLES = List.of(
            "blob",
            "blob_chunk",
            "policy",
            "model",
            "dataset",
            "logged_policy",
            "comparison",
            "certification",
            "certificate",
            "risk_charge",
            "scheduled_tasks",
            "api_key",
            "signing_key",
            "audit_event",
            "idempotency_key",
            "browser_session",
            "fingerprint",
            "same_rows",
            "standard",
            "trial",
            "trial_batch",
            "batch_facts",
            "dataset_ids");

    private static final String FORMAT = "surety-backup/1 schema ";

    private final DataSource database;
    private final String restore;

    DatabaseBackup(DataSource database, @Value("${surety.restore:}") String restore) {
        this.database = database;
        this.restore = restore;
    }

    void write(OutputStream out) throws IOException, SQLException {
        try (Connection connection = database.getConnection();
                Statement sql = connection.createStatement()) {
            connection.setAutoCommit(false);
            connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            // Not closed on a failure, so that a broken backup never looks like a whole archive.
            ZipOutputStream zip = new ZipOutputStream(out);
            zip.setLevel(Deflater.BEST_SPEED);
            try (ResultSet version = sql.executeQuery("select max(version::int) from flyway_schema_history")) {
                version.next();
                zip.setComment(FORMAT + version.getInt(1));
            }
            for (String table : TABLES) {
                zip.putNextEntry(new ZipEntry(table));
                copier(connection).copyOut("copy " + table + " to stdout", zip);
            }
            zip.finish();
            connection.rollback();
        }
    }

    /**
     * Migrates the database, after restoring a backup if one is named. A backup is loaded into the schema that it was
     * taken from, and then migrated like any other database.
     */
    @Override
    public void migrate(Flyway flyway) {
        if (!restore.isEmpty()) {
            try (ZipFile zip = new ZipFile(restore)) {
                String comment = String.valueOf(zip.getComment());
                if (!comment.startsWith(FORMAT)) {
                    throw new StartupRefusal(restore + " is not a backup that this release can read.");
                } else if (flyway.info().current() != null) {
                    throw new StartupRefusal(
                            "A backup is restored into an empty database only. Use a new one, or leave out surety.restore.");
                }
                Flyway.configure()
                        .configuration(flyway.getConfiguration())
                        .target(comment.substring(FORMAT.length()))
                        .load()
                        .migrate();
                load(zip);
            } catch (IOException | SQLException e) {
                throw new IllegalStateException(restore + " could not be restored. Try again on a new database.", e);
            }
        }
        flyway.migrate();
    }

    private void load(ZipFile zip) throws IOException, SQLException {
        try (Connection connection = database.getConnection()) {
            connection.setAutoCommit(false);
            for (ZipEntry table : Collections.list(zip.entries())) {
                CheckedInputStream rows = new CheckedInputStream(zip.getInputStream(table), new CRC32());
                copier(connection)
                        .copyIn(
                                "copy " + connection.unwrap(PGConnection.class).escapeIdentifier(table.getName())
                                        + " from stdin",
                                rows);
                if (rows.getChecksum().getValue() != table.getCrc()) {
                    throw new IOException("The table " + table.getName() + " is damaged");
                }
            }
            connection.commit();
        }
    }

    private static CopyManager copier(Connection connection) throws SQLException {
        return connection.unwrap(PGConnection.class).getCopyAPI();
    }
}
