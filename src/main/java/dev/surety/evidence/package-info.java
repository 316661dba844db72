/** Signing keys, signed envelopes and evidence archives. What they say of a certificate is not known here. */
@NullMarked
package dev.surety.evidence;

import org.jspecify.annotations.NullMarked;
