/**
 * Certifies a problem without the service. Start at {@code Certifier}, which takes a problem and gives a certificate.
 * This package and those below it are plain Java.
 */
@NullMarked
package dev.surety.engine;

import org.jspecify.annotations.NullMarked;
