package dev.surety.internal.ingest.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.dataset.LogMapping;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.canonical.CanonicalLog;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.ingest.sketch.RowFingerprint;
import dev.surety.support.Tables;
import dev.surety.table.Hints;
import dev.surety.table.Limits;
import dev.surety.table.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.function.Uncheck;

/** Reads logs as an upload does, without the service. */
public final class LogFiles {

    public static final Limits LIMITS =
            new Limits(1L << 34, 1L << 36, 500, 200_000_000, 10_000_000, 1_000_000, 5000, 1000, 32);

    private LogFiles() {}

    /** What an upload stores and answers. */
    record Read(
            String canonical,
            List<String> warnings,
            LogTable.Summary summary,
            List<PremiseFinding> findings,
            RowFingerprint fingerprint,
            LogShape shape) {}

    /** @param query as in the request's URL */
    static Read read(byte[] file, String query, Limits limits) {
        Map<String, String> given = new HashMap<>();
        Arrays.stream(query.split("&", -1))
                .filter(part -> !part.isEmpty())
                .forEach(part -> given.put(part.split("=", 2)[0], part.split("=", 2)[1]));
        Hints hints = new Hints(
                LogMapping.of(given).headers(),
                given.containsKey("encoding") ? Charset.forName(given.get("encoding")) : null,
                given.containsKey("decimal") ? Hints.DecimalMark.valueOf(given.get("decimal")) : null,
                given.containsKey("dateOrder") ? Hints.DateOrder.valueOf(given.get("dateOrder")) : null,
                given.get("sheet"));
        LogMapping mapping = LogMapping.of(given);
        try (Table table = Table.open(
                new ByteArrayInputStream(file),
                mapping.columns(),
                mapping.completing(hints),
                mapping.derivations(),
                limits,
                bytes -> {})) {
            LogReader.Read read = LogReader.read(table, mapping.toOptions());
            return new Read(
                    Tables.text(read.log()),
                    table.findings().warnings(),
                    read.log().summary(),
                    read.findings().stream().map(UploadFinding::finding).toList(),
                    read.fingerprint(),
                    read.shape());
        }
    }

    static Read read(String text, String query) {
        return read(text.getBytes(UTF_8), query, LIMITS);
    }

    public static Log load(InputStream file) throws IOException {
        Read read = read(file.readAllBytes(), "", LIMITS);
        return CanonicalLog.load(
                new ByteArrayInputStream(read.canonical().getBytes(UTF_8)),
                read.summary().rows());
    }

    /** Returns the canonical text that an upload of this file would store. */
    public static String canonical(String text, String query) {
        return read(text, query).canonical();
    }

    /** What a certification gets from an upload. */
    public record Uploaded(
            Log log, List<PremiseFinding> findings, Extras extras, LogShape shape, Map<String, String> parameters) {}

    public static Uploaded upload(String text, String query) {
        Read read = read(text, query);
        LoadedLog loaded = Uncheck.get(() -> CanonicalLog.loadWhole(
                new ByteArrayInputStream(read.canonical().getBytes(UTF_8)),
                read.summary().rows()));
        return new Uploaded(
                loaded.log(),
                read.findings(),
                loaded.extras(),
                read.shape(),
                Arrays.stream(query.split("&", -1))
                        .filter(part -> part.matches("(compute|state)=.+"))
                        .collect(Collectors.toMap(
                                part -> part.split("=", 2)[0],
                                part -> part.split("=", 2)[1],
                                (first, second) -> first + ";" + second)));
    }

    /** The digest and the fingerprint, in which every cell counts. */
    public static List<String> identityOf(String text, String query) {
        Read read = read(text, query);
        return List.of(
                DigestUtils.sha256Hex(read.canonical()),
                DigestUtils.sha256Hex(read.fingerprint().toBytes()));
    }
}
