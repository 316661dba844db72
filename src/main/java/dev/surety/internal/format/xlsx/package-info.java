/**
 * Reads one sheet of an Excel workbook with fastexcel, after rewriting the few cells that the library cannot read.
 * Start at {@code XlsxRowReader}.
 */
@NullMarked
package dev.surety.internal.format.xlsx;

import org.jspecify.annotations.NullMarked;
