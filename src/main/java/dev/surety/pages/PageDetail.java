package dev.surety.pages;

import org.jspecify.annotations.Nullable;

/**
 * A part of a page that needs whole tables. The rest of the page is shown without it.
 *
 * @param excuse why there is no value
 */
record PageDetail<T>(@Nullable T value, String excuse) {}
