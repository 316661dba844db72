package dev.surety.platform.error;

/** The request can be read, but asks for what cannot be done. */
public final class InvalidRequestException extends RequestException {

    private static final long serialVersionUID = 1;

    public InvalidRequestException(String detail) {
        super(null, detail);
    }

    public InvalidRequestException(String field, String detail) {
        super(field, detail);
    }
}
