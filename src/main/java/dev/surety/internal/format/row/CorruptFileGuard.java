package dev.surety.internal.format.row;

import static java.util.Objects.requireNonNull;

import dev.surety.table.BadTableException;
import java.util.concurrent.Callable;
import java.util.function.LongConsumer;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** The libraries for binary formats fail in many ways on a damaged file. To the user those are all one. A lack of memory is none of them. */
public final class CorruptFileGuard {
    private CorruptFileGuard() {}

    public static <T> T reading(String format, Callable<T> step) {
        try {
            return step.call();
        } catch (Exception | LinkageError | StackOverflowError | AssertionError e) {
            Refused refused = ExceptionUtils.throwableOfType(e, Refused.class);
            Throwable root = ExceptionUtils.getRootCause(e);
            if (refused != null) {
                throw (RuntimeException) requireNonNull(refused.getCause());
            } else if (root instanceof OutOfMemoryError lack) {
                throw lack;
            } else if (root instanceof BadTableException own) {
                throw own;
            }
            throw BadTableException.of("The " + format + " file is damaged or incomplete. Export it again.");
        }
    }

    /** Wraps the memory claims that are made while a library reads, so that their refusal comes through as it is. */
    public static LongConsumer passing(LongConsumer memory) {
        return bytes -> {
            try {
                memory.accept(bytes);
            } catch (RuntimeException e) {
                throw new Refused(e);
            }
        };
    }

    private static final class Refused extends RuntimeException {
        private static final long serialVersionUID = 1;

        Refused(RuntimeException cause) {
            super(cause);
        }
    }
}
