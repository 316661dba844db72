/** The route that hands a policy out in the form in which it runs. */
@NullMarked
package dev.surety.export;

import org.jspecify.annotations.NullMarked;
