package dev.surety.cli.warehouse;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import dev.surety.engine.mdp.Figures;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.TimeZone;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A connection to a warehouse, which copies a query's result to CSV a few rows at a time.  */
public final class Database implements AutoCloseable {
    private static final int FETCHED_ROWS = 10_000;
    private static final String DUCKDB = "jdbc:duckdb:";

    /** This driver logs a malformed URL whole, with its password. The field keeps the logger's level from being collected. */
    private static final Logger POSTGRESQL_LOG = Logger.getLogger("org.postgresql");

    private final Connection connection;
    private final boolean isDuckDb;

    /** Looks at a row before it is copied. */
    public interface RowCheck {
        RowCheck NONE = cells -> cells;

        /** Returns the cells to copy, or throws to stop. It gets the header too. */
        List<String> apply(List<String> cells) throws IOException;
    }

    private Database(Connection connection, boolean isDuckDb) {
        this.isDuckDb = isDuckDb;
        this.connection = connection;
    }

    /** @param jars those of further drivers */
    public static Database connect(String url, @Nullable String password, List<Path> jars)
            throws IOException, SQLException {
        POSTGRESQL_LOG.setLevel(Level.OFF);
        // Drivers read timestamps, and set the session's zone, by the JVM's. A digest must not depend on where it is
        // taken.
        TimeZone.setDefault(TimeZone.getTimeZone(ZoneOffset.UTC));
        Properties properties = new Properties();
        if (password != null) {
            properties.setProperty("password", password);
        }
        if (url.startsWith(DUCKDB)) {
            properties.setProperty("jdbc_stream_results", "true");
        }
        Connection connection = driverFor(url, jars).connect(url, properties);
        try (Statement setup = connection.createStatement()) {
            if (url.startsWith(DUCKDB)) {
                setup.execute("set TimeZone = 'UTC'");
            }
            if (url.startsWith("jdbc:postgresql:")) {
                // Outside a transaction, this driver holds the whole result in memory.
                connection.setAutoCommit(false);
                connection.setReadOnly(true);
            }
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
        return new Database(connection, url.startsWith(DUCKDB));
    }

    private static Driver driverFor(String url, List<Path> jars) throws IOException, SQLException {
        List<URL> places = new ArrayList<>();
        for (Path jar : jars) {
            places.add(jar.toRealPath().toUri().toURL());
        }
        // A driver sees none of Surety's libraries, whose versions might not suit it.
        ClassLoader given = new URLClassLoader(places.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        for (ClassLoader loader : List.of(given, Database.class.getClassLoader())) {
            for (Driver driver : ServiceLoader.load(Driver.class, loader)) {
                if (driver.acceptsURL(url)) {
                    return driver;
                }
            }
        }
        throw new SQLException(
                url.startsWith("jdbc:postgresql:") || !url.startsWith("jdbc:")
                        ? "The URL is malformed. It begins with jdbc: and the kind of database, which is followed by //host:port/database."
                        : "No driver takes this URL. PostgreSQL's is built in. Give any other's jar with --driver.");
    }

    /** Returns a query's columns without running it to its end. */
    public List<ResultColumn> columnsOf(String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet none = statement.executeQuery("select * from (\n" + query + "\n) source where 1 = 0")) {
            return ResultColumn.of(none.getMetaData());
        }
    }

    /** Returns a column's name as SQL that can mean nothing else. */
    public UnaryOperator<String> quoting() throws SQLException {
        String quote = connection.getMetaData().getIdentifierQuoteString();
        return name -> quote + name.replace(quote, quote + quote) + quote;
    }

    /**
     * Copies the result as UTF-8, and returns the number of its rows.
     *
     * @param progress is told the rows so far, now and then
     */
    public long copy(String query, RowCheck check, OutputStream file, LongConsumer progress)
            throws SQLException, IOException {
        if (!isDuckDb) {
            return stream(query, check, file, progress);
        }
        // DuckDB's driver ends a streamed result without a word when the query fails. So the query first fills a table,
        // which
        // DuckDB moves to disk if need be, and the copy must have all its rows.
        try (Statement statement = connection.createStatement()) {
            statement.execute("create temporary table surety_result as select * from (\n" + query + "\n)");
            long rows = stream("select * from surety_result", check, file, progress);
            try (ResultSet all = statement.executeQuery("select count(*) from surety_result")) {
                if (!all.next() || all.getLong(1) != rows) {
                    throw new SQLException("Its result broke off after " + Figures.count(rows) + " rows.");
                }
            }
            return rows;
        }
    }

    private long stream(String query, RowCheck check, OutputStream file, LongConsumer progress)
            throws SQLException, IOException {
        try (Statement statement = connection.createStatement();
                CsvWriter csv = csvWriter(file)) {
            statement.setFetchSize(FETCHED_ROWS);
            try (ResultSet result = statement.executeQuery(query)) {
                List<ResultColumn> columns = ResultColumn.of(result.getMetaData());
                csv.writeRecord(
                        check.apply(columns.stream().map(ResultColumn::name).toList()));
                String[] cells = new String[columns.size()];
                long rows = 0;
                while (result.next()) {
                    for (int i = 0; i < cells.length; i++) {
                        cells[i] = columns.get(i).read(result, i + 1);
                    }
                    csv.writeRecord(check.apply(Arrays.asList(cells)));
                    if (++rows % (10 * FETCHED_ROWS) == 0) {
                        progress.accept(rows);
                    }
                }
                return rows;
            }
        }
    }

    static CsvWriter csvWriter(OutputStream file) {
        return CsvWriter.builder().quoteStrategy(QuoteStrategies.NON_EMPTY).build(file, UTF_8);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
