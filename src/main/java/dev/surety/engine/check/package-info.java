/** The checks: each is a theorem that bounds a candidate's improvement from below. */
@NullMarked
package dev.surety.engine.check;

import org.jspecify.annotations.NullMarked;
