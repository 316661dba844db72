package dev.surety.platform.error;

/** The caller may not do this. */
public final class ForbiddenException extends RequestException {

    private static final long serialVersionUID = 1;

    public ForbiddenException(String detail) {
        super(null, detail);
    }

    public ForbiddenException(String field, String detail) {
        super(field, detail);
    }
}
