package dev.surety.platform.error;

/** The disk is full, or the team has used its quota. */
public final class NoRoomException extends RequestException {
    private static final long serialVersionUID = 1;

    public NoRoomException(String detail) {
        super(null, detail);
    }
}
