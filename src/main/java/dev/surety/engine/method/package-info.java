/** The methods: each proposes a policy. None is trusted, since a check decides. */
@NullMarked
package dev.surety.engine.method;

import org.jspecify.annotations.NullMarked;
