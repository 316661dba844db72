package dev.surety.platform.error;

/** The work could never fit, so a retry does not help. */
public final class TooLargeException extends RequestException {

    private static final long serialVersionUID = 1;

    public TooLargeException(String detail) {
        super(null, detail);
    }
}
