package dev.surety.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.table.Column;
import dev.surety.table.Hints;
import dev.surety.table.Limits;
import dev.surety.table.Table;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/** The fingerprint of a dataset that was stored without one, from the ids and times that its canonical form kept. */
final class CanonicalFingerprint {

    private CanonicalFingerprint() {}

    static RowFingerprint of(StoredDataset dataset, InputStream canonical, LongConsumer memory) {
        // The canonical form invents these where the file had none, and fresh data would get the same.
        Map<String, String> off = new HashMap<>();
        for (Column column : List.of(LogColumns.EPISODE, LogColumns.TERMINAL)) {
            if (!dataset.reading().columns().containsKey(column.parameter())) {
                off.put(column.parameter(), "");
            }
        }
        Hints hints = new Hints(off, UTF_8, Hints.DecimalMark.POINT, null, null);
        try (Table table = Table.open(canonical, LogColumns.ALL, hints, Limits.NONE, memory)) {
            return new RowFingerprint(
                    new long[0], KeySketcher.of(new RawLog(table, List.of(), new RowSamples(table, false))));
        }
    }
}
