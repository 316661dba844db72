/**
 * Turns the bytes of an upload into rows of text, to which {@code Table} then gives their meaning. Start at
 * {@code FormatDetector}, which looks at a file's first bytes, unpacks any compression or zip archive around it, and
 * picks a reader from one of the subpackages. To add a format, implement {@code RowReader} in a subpackage of its own
 * and name it in the detector. A verdict trusts none of this code.
 */
@NullMarked
package dev.surety.internal.format;

import org.jspecify.annotations.NullMarked;
