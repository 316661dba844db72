/**
 * Reads Parquet files without Hadoop, and claims memory for each page before it is unpacked. Start at
 * {@code ParquetRowReader}.
 */
@NullMarked
package dev.surety.internal.format.parquet;

import org.jspecify.annotations.NullMarked;
