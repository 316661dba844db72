/** What is stated about a log, and the order, cut and random draws that follow from it. The proofs trust all of it. */
@NullMarked
package dev.surety.engine.order;

import org.jspecify.annotations.NullMarked;
