package dev.surety.internal.ingest.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.internal.ingest.sketch.RowFingerprint;
import dev.surety.table.Column;
import dev.surety.table.Hints;
import dev.surety.table.Limits;
import dev.surety.table.Table;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;

/** The fingerprint of a dataset that was stored without one, from the ids and times that its canonical form kept. */
public final class CanonicalFingerprint {

    private CanonicalFingerprint() {}

    /**
     * Computes a log's fingerprint from its canonical form.
     *
     * @param uploaded the parameters for which the uploaded file had a column
     */
    public static RowFingerprint of(Set<String> uploaded, InputStream canonical, LongConsumer memory) {
        // The canonical form invents these where the file had none, and fresh data would get the same.
        Map<String, String> off = new HashMap<>();
        for (Column column : List.of(LogColumns.EPISODE, LogColumns.TERMINAL)) {
            if (!uploaded.contains(column.parameter())) {
                off.put(column.parameter(), "");
            }
        }
        Hints hints = new Hints(off, UTF_8, Hints.DecimalMark.POINT, null, null);
        try (Table table = Table.open(canonical, LogColumns.ALL, hints, Limits.NONE, memory)) {
            return new RowFingerprint(
                    new long[0],
                    new KeySketcher(new RawLog(table, List.of(), null, new RowSamples(table, false)))
                            .sketches(row -> true));
        }
    }
}
