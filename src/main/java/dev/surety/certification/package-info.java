/** Requests, the job queue, and stored certificates. */
@NullMarked
package dev.surety.certification;

import org.jspecify.annotations.NullMarked;
