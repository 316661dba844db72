package dev.surety.table;

import java.util.concurrent.Callable;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** The libraries for binary formats fail in many ways on a damaged file. To the user those are all one. */
final class CorruptFileGuard {

    private CorruptFileGuard() {}

    static <T> T reading(String format, Callable<T> step) {
        try {
            return step.call();
        } catch (Exception | LinkageError | OutOfMemoryError | StackOverflowError | AssertionError e) {
            // A damaged length field asks for one huge array, whose failure harms nothing else.
            Throwable cause = ExceptionUtils.getRootCause(e);
            if (cause instanceof BadTableException own) {
                throw own;
            }
            throw BadTableException.of(
                    cause instanceof ClassNotFoundException
                            ? "The " + format
                                    + " file uses a compression that is not supported. Save it with snappy, zstd or none."
                            : "The " + format + " file is damaged or incomplete. Export it again.");
        }
    }
}
