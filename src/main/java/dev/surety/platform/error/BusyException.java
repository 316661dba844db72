package dev.surety.platform.error;

/** Other work has the room that this needs, so a retry may succeed. */
public final class BusyException extends RequestException {

    private static final long serialVersionUID = 1;

    public BusyException(String detail) {
        super(null, detail);
    }
}
