/**
 * Reads JSON records, in an array or one to a line. Each key is a column, and a nested value becomes one cell of JSON.
 * Start at {@code JsonRowReader}.
 */
@NullMarked
package dev.surety.internal.format.json;

import org.jspecify.annotations.NullMarked;
