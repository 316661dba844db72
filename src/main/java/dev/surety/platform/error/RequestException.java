package dev.surety.platform.error;

import static java.util.Objects.requireNonNull;

import dev.surety.internal.message.Message;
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

    /** Java's serialisation drops the parts, and keeps their text as the exception's message. */
    private final transient @Nullable Message explanation;

    RequestException(@Nullable String field, String detail) {
        this(field, Message.plain(detail));
    }

    RequestException(@Nullable String field, Message explanation) {
        super(explanation.toString());
        this.field = field;
        this.explanation = explanation;
    }

    /** Returns the field, parameter or header at fault, if it is one. */
    public @Nullable String field() {
        return field;
    }

    public String detail() {
        return requireNonNull(getMessage());
    }

    /** Returns the detail, with the upload parameters that it names as data. */
    public Message explanation() {
        return explanation == null ? Message.plain(detail()) : explanation;
    }
}
