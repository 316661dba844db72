/** Answers whether a policy may be deployed, and says no whenever it cannot tell. Start at {@code Gate}. */
@NullMarked
package dev.surety.gate;

import org.jspecify.annotations.NullMarked;
