/** Runs a query for the command line. The service never holds a warehouse's secrets or drivers. */
@NullMarked
package dev.surety.cli.warehouse;

import org.jspecify.annotations.NullMarked;
