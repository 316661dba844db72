/**
 * Holds what is stated about a log, and derives the order, the split and the random draws of its test. The proofs trust
 * all of it. Start at {@code Question}, which is a log in its test order.
 */
@NullMarked
package dev.surety.engine.order;

import org.jspecify.annotations.NullMarked;
