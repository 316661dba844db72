package dev.surety.platform.error;

/** Another service that this one needs cannot be reached. */
public final class UnavailableException extends RequestException {

    private static final long serialVersionUID = 1;

    public UnavailableException(String detail) {
        super(null, detail);
    }
}
