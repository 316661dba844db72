/** Holds what every feature stands on: the heap budget, ids and the checks at start. Start at {@code HeapBudget}. */
@NullMarked
package dev.surety.platform;

import org.jspecify.annotations.NullMarked;
