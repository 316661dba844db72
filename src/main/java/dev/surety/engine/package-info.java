/** A problem in, a certificate out. This package and those below it are plain Java. */
@NullMarked
package dev.surety.engine;

import org.jspecify.annotations.NullMarked;
