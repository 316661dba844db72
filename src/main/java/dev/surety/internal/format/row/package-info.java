/**
 * Holds what the readers of all file formats share, including the guards that keep a damaged or very large file from
 * filling the heap. Start at {@code RowReader}, which each reader implements to fill a {@code Row}.
 */
@NullMarked
package dev.surety.internal.format.row;

import org.jspecify.annotations.NullMarked;
