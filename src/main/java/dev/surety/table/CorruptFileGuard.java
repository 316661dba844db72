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
            if (ExceptionUtils.getRootCause(e) instanceof BadTableException own) {
                throw own;
            }
            throw BadTableException.of("The " + format + " file is damaged or incomplete. Export it again.");
        }
    }
}
