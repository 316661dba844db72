package dev.surety.table;

import dev.surety.engine.mdp.Figures;
import dev.surety.internal.message.Message;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file that cannot be read as it stands. */
public final class BadTableException extends RuntimeException {

    private static final long serialVersionUID = 1;

    private final transient List<Fault> faults;
    private final boolean tooLarge;

    BadTableException(List<Fault> faults, boolean tooLarge) {
        super(faults.get(0).detail());
        this.faults = List.copyOf(faults);
        this.tooLarge = tooLarge;
    }

    public static BadTableException of(String detail) {
        return of(Message.plain(detail));
    }

    public static BadTableException of(Message detail) {
        return new BadTableException(List.of(new Fault(detail, null, null)), false);
    }

    public static BadTableException at(long line, @Nullable String column, String detail) {
        return at(line, column, Message.plain(detail));
    }

    public static BadTableException at(long line, @Nullable String column, Message detail) {
        return new BadTableException(List.of(new Fault(detail, line, column)), false);
    }

    /**
     * Reports a file that passes one of the service's limits.
     *
     * @param setting the name of the limit under {@code surety.limits}
     */
    public static BadTableException pastLimit(String what, long limit, String setting) {
        String detail = "The file has more than %s %s, which is this service's limit (surety.limits.%s)."
                .formatted(Figures.count(limit), what, setting);
        return new BadTableException(List.of(new Fault(detail, null, null)), true);
    }

    static BadTableException unreadable(IOException e) {
        return e instanceof CharacterCodingException
                ? of(Message.of(
                        "The text is not valid in its encoding. Name it, as in %s.",
                        Message.parameter("encoding", "windows-1252")))
                : of("The file is damaged or was cut off before its end. Send it again.");
    }

    public List<Fault> faults() {
        return faults;
    }

    public boolean isTooLarge() {
        return tooLarge;
    }
}
