/** Surety's entry point. Data goes one way: bytes, table, log or model, candidate, bound, certificate, gate. */
@NullMarked
package dev.surety;

import org.jspecify.annotations.NullMarked;
