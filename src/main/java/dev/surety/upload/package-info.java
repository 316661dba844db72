/** What datasets, models and policies share: receiving, storing, listing and downloading a table. */
@NullMarked
package dev.surety.upload;

import org.jspecify.annotations.NullMarked;
