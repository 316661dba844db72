package dev.surety.support;

import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.ColumnMapRowMapper;
import org.springframework.jdbc.core.RowMapperResultSetExtractor;

/** A database in which a test runs an exported SELECT. Each one is empty at first, and is gone once it is closed. */
public final class Warehouse implements AutoCloseable {
    private final Connection connection;
    private final String dialect;

    private Warehouse(Connection connection, String dialect) {
        this.connection = connection;
        this.dialect = dialect;
    }

    public static Warehouse duckDb() throws SQLException {
        return new Warehouse(DriverManager.getConnection("jdbc:duckdb:"), "duckdb");
    }

    /** Its tables are temporary ones in the shared node's database, within a transaction that is never committed. */
    public static Warehouse postgreSql() throws SQLException {
        Connection connection =
                Node.shared().context().getBean(DataSource.class).getConnection();
        connection.setAutoCommit(false);
        return new Warehouse(connection, "postgresql");
    }

    /** Returns the export's parameter for this database. */
    public String dialect() {
        return dialect;
    }

    /**
     * Makes the table {@code decisions} anew.
     *
     * @param columns each column's name and type, as in {@code customer integer}
     * @param rows each cell is cast from its text to its column's type, and may be null
     */
    public Warehouse load(List<String> columns, List<? extends List<? extends @Nullable Object>> rows)
            throws SQLException {
        execute("drop table if exists decisions");
        execute("create temporary table decisions (" + String.join(", ", columns) + ")");
        return add(rows);
    }

    /** Adds rows to the table {@code decisions}. */
    public Warehouse add(List<? extends List<? extends @Nullable Object>> rows) throws SQLException {
        execute(rows.stream()
                .map(row -> row.stream().map(Warehouse::literal).collect(joining(", ", "(", ")")))
                .collect(joining(", ", "insert into decisions values ", "")));
        return this;
    }

    /** Returns a query's rows, each with its cells by their column's name. */
    public List<Map<String, @Nullable Object>> select(String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            return new RowMapperResultSetExtractor<>(new ColumnMapRowMapper()).extractData(rows);
        }
    }

    public void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    @Override
    public void close() throws SQLException {
        try (connection) {
            if (!connection.getAutoCommit()) {
                connection.rollback();
            }
        }
    }

    private static String literal(@Nullable Object cell) {
        return cell == null ? "null" : "'" + cell.toString().replace("'", "''") + "'";
    }
}
