package dev.surety.platform.error;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A reason not to carry out a request. Its message is written for the caller, who sees it as it is. */
public abstract sealed class RequestException extends RuntimeException
        permits BusyException,
                ConflictException,
                ForbiddenException,
                GoneException,
                InvalidRequestException,
                MalformedRequestException,
                NoRoomException,
                NotFoundException,
                TooLargeException,
                TooSlowException,
                UnavailableException {

    private static final long serialVersionUID = 1;

    private final @Nullable String field;

    RequestException(@Nullable String field, String detail) {
        super(detail);
        this.field = field;
    }

    /** The field, parameter or header at fault, if it is one. */
    public @Nullable String field() {
        return field;
    }

    public String detail() {
        return requireNonNull(getMessage());
    }
}
