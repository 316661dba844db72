/** Why a request was not carried out, in terms that know nothing of HTTP. */
@NullMarked
package dev.surety.platform.error;

import org.jspecify.annotations.NullMarked;
