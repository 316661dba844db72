/** Several candidates against one baseline, at one risk in all. Each is an ordinary certification. */
@NullMarked
package dev.surety.comparison;

import org.jspecify.annotations.NullMarked;
