package dev.surety.engine;

import dev.surety.engine.advice.PremiseFinding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known about where the inputs came from.
 *
 * @param digest the data's SHA-256 in hex, which seeds the tests of evidence without a plan
 * @param baselineFromLog whether the baseline is the log's own action frequencies
 * @param binning how states were made from numeric columns
 * @param singleDecisions whether the file was one that cannot hold episodes
 * @param findings those that were made elsewhere, as from columns that the log no longer has. They concern every check
 * @param warnings those of the uploads
 */
public record Provenance(
        String digest,
        boolean baselineFromLog,
        @Nullable String binning,
        boolean singleDecisions,
        List<PremiseFinding> findings,
        List<String> warnings,
        Framing framing) {
    public Provenance(
            String digest,
            boolean baselineFromLog,
            @Nullable String binning,
            boolean singleDecisions,
            List<PremiseFinding> findings,
            List<String> warnings) {
        this(digest, baselineFromLog, binning, singleDecisions, findings, warnings, Framing.TABLES);
    }

    public Provenance(String digest, boolean baselineFromLog, @Nullable String binning) {
        this(digest, baselineFromLog, binning, false, List.of(), List.of());
    }
}
