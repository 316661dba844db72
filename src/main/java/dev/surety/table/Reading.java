package dev.surety.table;

import java.util.List;
import java.util.Map;

/**
 * How a file was understood.
 *
 * @param columns for each column found, the headers that it was read from
 */
public record Reading(String format, Map<String, String> columns, List<String> ignoredColumns) {}
