/** Models: their columns, validation, storage and routes. */
@NullMarked
package dev.surety.model;

import org.jspecify.annotations.NullMarked;
