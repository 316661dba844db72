package dev.surety.internal.ingest.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.ingest.Bins;
import dev.surety.internal.json.StoredJson;
import dev.surety.table.Hints;
import dev.surety.table.Limits;
import dev.surety.table.Table;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** Policies as files that people write, for callers that have no store. */
public final class PolicyFiles {
    private PolicyFiles() {}

    /** Reads a file as an upload without parameters would. */
    public static PolicyDefinition readAny(InputStream file) {
        return readAny(file, new Hints(Map.of(), null, null, null, null), List.of());
    }

    /** Reads a file as an upload with these parameters would. */
    public static PolicyDefinition readAny(InputStream file, Hints hints, List<Bins> bins) {
        try (Table table = Table.open(file, RulesReader.COLUMNS, hints, Limits.NONE, bytes -> {})) {
            return RulesReader.readAny(table, bins);
        }
    }

    /**
     * Returns a file that says "always this action", to be read like any other. JSON leaves nothing of the label to
     * guess.
     */
    public static byte[] fileFor(String action) {
        return StoredJson.write(List.of(Map.of("action", action))).getBytes(UTF_8);
    }
}
