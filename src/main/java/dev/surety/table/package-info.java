/**
 * Reads tables as cells: it finds the header, reads numbers, dates and labels, and writes canonical CSV. Start at
 * {@link dev.surety.table.Table#open}. This package knows nothing of decision processes. Its public types were
 * released, so they keep their place, and the readers of the file formats behind them lie in
 * {@code dev.surety.internal.format}.
 */
@NullMarked
package dev.surety.table;

import org.jspecify.annotations.NullMarked;
