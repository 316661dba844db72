package dev.surety.engine;

import org.jspecify.annotations.Nullable;

/**
 * What is known about where the inputs came from.
 *
 * @param digest the data's SHA-256 in hex, which seeds every random choice
 * @param baselineFromLog whether the baseline is the log's own action frequencies
 * @param binning how states were made from numeric columns
 */
public record Provenance(
        String digest, boolean baselineFromLog, @Nullable String binning) {}
