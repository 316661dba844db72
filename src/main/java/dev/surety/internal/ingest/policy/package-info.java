/**
 * Reads an uploaded policy: a table with a row for each state and action, or a list of rules. A file's header decides
 * which of the two it is. Start at {@code PolicyFiles}.
 */
@NullMarked
package dev.surety.internal.ingest.policy;

import org.jspecify.annotations.NullMarked;
