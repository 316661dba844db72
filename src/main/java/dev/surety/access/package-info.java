/** Who may call, as which team, and the record of what they did. */
@NullMarked
package dev.surety.access;

import org.jspecify.annotations.NullMarked;
