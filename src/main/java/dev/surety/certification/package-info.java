/** Requests, and the certificates that answer them. */
@NullMarked
package dev.surety.certification;

import org.jspecify.annotations.NullMarked;
