/**
 * Runs a query for the command line, so that the service never holds a warehouse's secrets or drivers. {@code Database}
 * copies a result, and {@code CountingQuery} has the warehouse count it first.
 */
@NullMarked
package dev.surety.cli.warehouse;

import org.jspecify.annotations.NullMarked;
