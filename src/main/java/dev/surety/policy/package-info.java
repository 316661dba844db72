/** Policies: their columns, validation, storage and routes. */
@NullMarked
package dev.surety.policy;

import org.jspecify.annotations.NullMarked;
