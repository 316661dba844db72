/**
 * Reads separated values, such as CSV and TSV, and works out the separator and the encoding of a text file. Start at
 * {@code CsvRowReader}.
 */
@NullMarked
package dev.surety.internal.format.csv;

import org.jspecify.annotations.NullMarked;
