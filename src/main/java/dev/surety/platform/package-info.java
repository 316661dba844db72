/** What every feature stands on: the heap budget, ids, stored JSON and the checks at start. */
@NullMarked
package dev.surety.platform;

import org.jspecify.annotations.NullMarked;
