package dev.surety.platform.error;

import dev.surety.table.Findings;

/** What the request names does not exist, or is another team's. */
public final class NotFoundException extends RequestException {

    private static final long serialVersionUID = 1;

    public NotFoundException(String detail) {
        super(null, detail);
    }

    public static NotFoundException of(String kind, String id) {
        return new NotFoundException("There is no " + kind + " with the id " + Findings.quote(id) + ".");
    }
}
