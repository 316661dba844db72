package dev.surety.platform.database;

import java.io.IOException;
import java.sql.SQLException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Knows a full disk, however it was reported. */
public final class FullDisk {
    public static final String MESSAGE = "The service's disk is full. Its operator must free some space.";

    /** This is PostgreSQL's SQL state for disk_full. */
    static final String SQL_STATE = "53100";

    private FullDisk() {}

    /**
     * Returns whether a full disk caused the failure. Java has no type for that, so a file's failure is known by the
     * system's words.
     */
    public static boolean isCauseOf(Throwable e) {
        return ExceptionUtils.getThrowableList(e).stream()
                .anyMatch(
                        cause -> (cause instanceof SQLException sql && SQL_STATE.equals(sql.getSQLState()))
                                || (cause instanceof IOException
                                        && String.valueOf(cause.getMessage())
                                                .matches(
                                                        "(?is).*(no space left on device|not enough space on the disk|disk quota exceeded).*")));
    }
}
