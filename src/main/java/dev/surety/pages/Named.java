package dev.surety.pages;

import dev.surety.platform.web.Listing;
import dev.surety.platform.web.NameFilter;

/** One page of a list that can be narrowed to one name. */
record Named<T>(Listing<T> listing, NameFilter filter) {

    /** Returns whether there is nothing to list, even without the filter. */
    boolean isBare() {
        return listing.items().isEmpty() && filter.wanted() == null;
    }
}
