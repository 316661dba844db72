package dev.surety.policy;

import dev.surety.table.Content;
import dev.surety.table.Hints;
import dev.surety.table.Limits;
import dev.surety.table.Table;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** A policy of any kind, in its canonical form. */
public sealed interface PolicyDefinition extends Content permits PolicyTable, Rules, ExternalPolicy {
    PolicyKind kind();

    /** Reads canonical bytes, whose header shows the kind. */
    static PolicyDefinition loadAny(InputStream canonical) throws IOException {
        InputStream in = new BufferedInputStream(canonical);
        in.mark(1);
        int first = in.read();
        in.reset();
        return switch (first) {
            case 'w' -> RulesReader.load(in);
            case 'a' -> ExternalPolicy.load(in);
            default -> new PolicyTable(PolicyTable.load(in));
        };
    }

    /** Reads a file as an upload without parameters would. */
    static PolicyDefinition readAny(InputStream file) {
        try (Table table = Table.open(
                file, RulesReader.COLUMNS, new Hints(Map.of(), null, null, null, null), Limits.NONE, bytes -> {})) {
            return RulesReader.readAny(table, List.of());
        }
    }
}
