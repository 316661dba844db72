/** Answers "may this policy be deployed?", and says no whenever it cannot tell. */
@NullMarked
package dev.surety.gate;

import org.jspecify.annotations.NullMarked;
