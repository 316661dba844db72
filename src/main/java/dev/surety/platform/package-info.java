/** What every feature stands on: problems, paging, blob storage, the memory budget and the embedded database. */
@NullMarked
package dev.surety.platform;

import org.jspecify.annotations.NullMarked;
