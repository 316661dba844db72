/**
 * Holds Surety's entry point. Data goes one way: bytes, table, log or model, candidate, bound, certificate, gate. Start
 * reading at {@code Surety}.
 */
@NullMarked
package dev.surety;

import org.jspecify.annotations.NullMarked;
