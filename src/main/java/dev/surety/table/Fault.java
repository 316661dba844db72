package dev.surety.table;

import org.jspecify.annotations.Nullable;

/** One thing wrong with a file, and where. */
public record Fault(
        String detail, @Nullable Long line, @Nullable String column) {}
