/** Shows certificates to people. The templates are in {@code src/main/jte}. */
@NullMarked
package dev.surety.pages;

import org.jspecify.annotations.NullMarked;
