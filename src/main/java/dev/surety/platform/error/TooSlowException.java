package dev.surety.platform.error;

/** The request's body comes too slowly to be waited for. */
public final class TooSlowException extends RequestException {
    private static final long serialVersionUID = 1;

    public TooSlowException(String detail) {
        super(null, detail);
    }
}
