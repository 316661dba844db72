/**
 * Holds what datasets, models and policies share: receiving, storing, listing and downloading a table. Start at
 * {@code UploadStore}.
 */
@NullMarked
package dev.surety.upload;

import org.jspecify.annotations.NullMarked;
