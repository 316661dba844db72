/** Bytes to rows and back: formats, encodings, headers and cells. It knows nothing of decision processes. */
@NullMarked
package dev.surety.table;

import org.jspecify.annotations.NullMarked;
