/**
 * The command line. Each subcommand is one class, and all but {@code verify} reach a running service through
 * {@code ServiceClient}. Start at {@code Commands}, which lists them and their exit codes.
 */
@NullMarked
package dev.surety.cli;

import org.jspecify.annotations.NullMarked;
