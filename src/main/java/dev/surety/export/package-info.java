/** Serves the route that hands a policy out in the form in which it runs. Start at {@code ExportController}. */
@NullMarked
package dev.surety.export;

import org.jspecify.annotations.NullMarked;
