/**
 * Makes the verdict. Start at {@link Kernel#decide}, which turns bounds into a {@link Decision}. Before that, a
 * {@link TestDesign} shares a hypothesis's risk among its checks, and a {@link Prover} turns a proof into a
 * {@link Bound}. Only this package can make a bound or a decision, so whatever the search outside it does, an ACCEPT
 * rests on proofs that were run here.
 */
@NullMarked
package dev.surety.internal.kernel;

import org.jspecify.annotations.NullMarked;
