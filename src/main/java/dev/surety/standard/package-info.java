/** The questions that approvers write down, and whether a request or a certificate meets one. */
@NullMarked
package dev.surety.standard;

import org.jspecify.annotations.NullMarked;
