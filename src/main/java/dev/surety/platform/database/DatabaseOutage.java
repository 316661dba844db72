package dev.surety.platform.database;

import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.transaction.TransactionException;

/** Tells a database that cannot be reached from a statement that it refused. */
public final class DatabaseOutage {

    private DatabaseOutage() {}

    /**
     * Returns whether a database outage caused the failure. SQL states 08 and 57 are lost connections and shutdowns.
     */
    public static boolean isCauseOf(Throwable e) {
        return ExceptionUtils.getThrowableList(e).stream()
                .anyMatch(cause -> cause instanceof TransactionException
                        || cause instanceof DataAccessResourceFailureException
                        || cause instanceof SQLTransientConnectionException
                        || (cause instanceof SQLException sql
                                && String.valueOf(sql.getSQLState()).matches("(08|57).*")));
    }
}
