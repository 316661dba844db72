package dev.surety.table;

import java.util.List;
import java.util.Map;

/**
 * A file's format, and where its columns were found.
 *
 * @param columns for each column found, the headers that it was read from
 */
public record Layout(String format, Map<String, String> columns, List<String> ignoredColumns) {}
