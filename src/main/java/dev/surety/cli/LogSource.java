package dev.surety.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.surety.cli.warehouse.CountingQuery;
import dev.surety.cli.warehouse.Database;
import dev.surety.cli.warehouse.Secrets;
import dev.surety.dataset.LogMapping;
import dev.surety.engine.mdp.Figures;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * Where a log comes from: a file, a pipe or a query. The last two are copied to a temporary file first. So nothing is sent
 * of one that breaks off, and a slow one does not hold the service's memory.
 */
final class LogSource {
    /** A query travels in the request's first line, and servers limit that. */
    private static final int MOST_ENCODED_QUERY = 40_000;

    @Option(names = "--log", description = "The log's file, or - for standard input.")
    private @Nullable Path log;

    @Option(
            names = "--jdbc",
            paramLabel = "URL",
            description = "In its place: a database. The password is read from " + Secrets.PASSWORD_VARIABLE + ".")
    private @Nullable String url;

    @Option(
            names = "--query",
            paramLabel = "SQL",
            description = "The query that gives the log. It is kept with the dataset.")
    private @Nullable String query;

    @Option(names = "--driver", paramLabel = "JAR", description = "The JDBC driver, for any database but PostgreSQL.")
    private List<Path> drivers = new ArrayList<>();

    @Option(
            names = "--counts",
            description = "Have the database count single decisions, so that only the counts travel.")
    private boolean counts;

    /** Returns whether a log is named, and refuses options that do not go together. */
    boolean isGiven(CommandLine.Model.CommandSpec spec) {
        if (log != null && url != null) {
            throw new CommandLine.ParameterException(spec.commandLine(), "Give only one of --log and --jdbc.");
        } else if (url == null ? query != null || counts || !drivers.isEmpty() : query == null) {
            throw new CommandLine.ParameterException(
                    spec.commandLine(), "--jdbc and --query go together, and --driver and --counts need both.");
        }
        return log != null || url != null;
    }

    void require(CommandLine.Model.CommandSpec spec) {
        if (!isGiven(spec)) {
            throw new CommandLine.ParameterException(spec.commandLine(), "Give --log, or --jdbc and --query.");
        }
    }

    /** Returns the new dataset's id. */
    String upload(Map<String, String> parameters, ServiceClient server, PrintWriter err)
            throws IOException, InterruptedException {
        boolean isInput = log != null && log.toString().equals("-");
        if (log != null && !isInput && Files.isRegularFile(log)) {
            return server.upload("datasets", log, parameters, err);
        }
        Path copy = Files.createTempFile("surety-log", "");
        copy.toFile().deleteOnExit();
        try {
            Map<String, String> reading = new LinkedHashMap<>(parameters);
            try (OutputStream out = Files.newOutputStream(copy)) {
                if (log == null) {
                    copyResult(reading, out, err);
                } else if (isInput) {
                    System.in.transferTo(out);
                } else {
                    Files.copy(log, out);
                }
            }
            return server.upload(
                    "datasets", log == null ? "query" : "pipe", HttpRequest.BodyPublishers.ofFile(copy), reading, err);
        } finally {
            Files.delete(copy);
        }
    }

    /** Adds to the parameters what the service needs to read the result. */
    private void copyResult(Map<String, String> parameters, OutputStream out, PrintWriter err) throws IOException {
        String password = System.getenv(Secrets.PASSWORD_VARIABLE);
        String asked = StringUtils.stripEnd(requireNonNull(query), "; \t\r\n");
        // A trial's batches are read alike, so one that began with --counts goes on with it.
        boolean counted = parameters.remove("count", CountingQuery.COUNT) || counts;
        LongConsumer progress =
                rows -> err.printf("\r%s rows read", Figures.count(rows)).flush();
        try (Database database = Database.connect(requireNonNull(url), password, drivers)) {
            if (counted) {
                rename(parameters, "countedUnit", "unit");
                CountingQuery counting = new CountingQuery(
                        database.columnsOf(asked),
                        parameters,
                        LogMapping.of(parameters).derivations(),
                        database.quoting());
                progress.accept(database.copy(counting.around(asked), counting.check(), out, progress));
                rename(parameters, "unit", "countedUnit");
                parameters.put("count", CountingQuery.COUNT);
            } else {
                progress.accept(database.copy(asked, Database.RowCheck.NONE, out, progress));
            }
        } catch (SQLException e) {
            throw new IOException("The query failed, and nothing was stored. " + e.getMessage(), e);
        } finally {
            err.println();
        }
        parameters.put("query", fitting(new Secrets(List.of(requireNonNull(url), asked), password).hiddenIn(asked)));
        parameters.put("encoding", "UTF-8");
        parameters.putIfAbsent("decimal", "POINT");
    }

    private static void rename(Map<String, String> parameters, String from, String to) {
        Optional.ofNullable(parameters.remove(from)).ifPresent(value -> parameters.put(to, value));
    }

    private static String fitting(String query) {
        String kept = query;
        while (URLEncoder.encode(kept, UTF_8).length() > MOST_ENCODED_QUERY) {
            kept = kept.substring(0, kept.length() * 9 / 10);
        }
        return kept.equals(query) ? query : kept + "\n-- The rest was too long to keep.";
    }
}
