package dev.surety.platform.error;

/** What the request names is not in a state that allows it. */
public final class ConflictException extends RequestException {

    private static final long serialVersionUID = 1;

    public ConflictException(String detail) {
        super(null, detail);
    }
}
