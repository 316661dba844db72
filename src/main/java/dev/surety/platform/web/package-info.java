/** What every route shares: problems, paging and the OpenAPI document. */
@NullMarked
package dev.surety.platform.web;

import org.jspecify.annotations.NullMarked;
