package dev.surety.platform.error;

/** What the request names was erased, and will not come back. */
public final class GoneException extends RequestException {
    private static final long serialVersionUID = 1;

    public GoneException(String detail) {
        super(null, detail);
    }
}
