/**
 * Holds what every route shares: problem responses, paging and the OpenAPI document. Start at
 * {@code ExceptionTranslator}.
 */
@NullMarked
package dev.surety.platform.web;

import org.jspecify.annotations.NullMarked;
