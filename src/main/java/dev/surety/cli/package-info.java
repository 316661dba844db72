/** The command line: certify, gate and verify. */
@NullMarked
package dev.surety.cli;

import org.jspecify.annotations.NullMarked;
