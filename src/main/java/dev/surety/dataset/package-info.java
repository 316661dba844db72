/** Logs: their columns, episodes, canonical form, storage and routes. */
@NullMarked
package dev.surety.dataset;

import org.jspecify.annotations.NullMarked;
