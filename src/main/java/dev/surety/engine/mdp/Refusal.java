package dev.surety.engine.mdp;

import static java.util.Objects.requireNonNullElseGet;

import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import org.jspecify.annotations.Nullable;

/** A request that cannot be certified as it stands, with the field to change. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String field;

    /** Java's serialisation drops the parts, and keeps their text as the exception's message. */
    private final transient @Nullable Message explanation;

    public Refusal(String field, String message) {
        this(field, Message.plain(message));
    }

    /** Takes a template and its arguments, as {@link Message#of} does. */
    public Refusal(Field field, String template, Object... arguments) {
        this(field.path(), Message.of(template, arguments));
    }

    public Refusal(String field, Message explanation) {
        super(explanation.toString());
        this.field = field;
        this.explanation = explanation;
    }

    /** Returns the request's field, nested names joined by slashes. */
    public String field() {
        return field;
    }

    /** Returns the cause and the remedy, with the fields and upload parameters that they name as data. */
    public Message explanation() {
        return requireNonNullElseGet(explanation, () -> Message.plain(String.valueOf(getMessage())));
    }
}
