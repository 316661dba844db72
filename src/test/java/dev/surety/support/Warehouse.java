package dev.surety.support;

import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.ColumnMapRowMapper;
import org.springframework.jdbc.core.RowMapperResultSetExtractor;

/** A database in which a test runs an exported SELECT. Each one is empty at first, and is gone once it is closed. */
public final class Warehouse implements AutoCloseable {
    /** The URL of a Trino server with a memory catalog, if the tests are to run on that too. */
    public static final String TRINO = System.getProperty("surety.trino");

    private final Connection connection;
    private final String dialect;
    private List<String> types = List.of();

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

    /** Returns the JDBC URLs of the databases that are tested. */
    public static Stream<String> urls() {
        return Stream.concat(Stream.of(Postgres.urlWithPassword(), "jdbc:duckdb:"), Stream.ofNullable(TRINO));
    }

    public static Warehouse trino() throws SQLException {
        return new Warehouse(DriverManager.getConnection(TRINO), "trino");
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
        execute("create %s table decisions (%s)"
                .formatted(dialect.equals("trino") ? "" : "temporary", String.join(", ", columns)));
        types = columns.stream()
                .map(column -> column.replaceFirst("^(\".*\"|\\S+) ", ""))
                .toList();
        return add(rows);
    }

    /** Adds rows to the table {@code decisions}. */
    public Warehouse add(List<? extends List<? extends @Nullable Object>> rows) throws SQLException {
        execute(rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(i -> "cast(%s as %s)".formatted(literal(row.get(i)), types.get(i)))
                        .collect(joining(", ", "(", ")")))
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
