package dev.surety.platform.database;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.pool.HikariPool;
import java.sql.Connection;
import java.sql.SQLException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.stereotype.Component;

/** The connection pool, held to each thread's {@link DatabaseDeadline}. It says so when an outage is a full disk. */
final class WatchedPool extends DelegatingDataSource {
    private final HikariDataSource pool;
    private final ObjectProvider<EmbeddedDatabase> embedded;

    private WatchedPool(HikariDataSource pool, ObjectProvider<EmbeddedDatabase> embedded) {
        super(pool);
        this.pool = pool;
        this.embedded = embedded;
    }

    @Override
    public Connection getConnection() throws SQLException {
        try {
            DatabaseDeadline deadline = DatabaseDeadline.current();
            if (deadline == null || !(pool.getHikariPoolMXBean() instanceof HikariPool started)) {
                return pool.getConnection();
            }
            Connection connection = started.getConnection(Math.min(pool.getConnectionTimeout(), deadline.millisLeft()));
            // The pool sets this back when the connection returns.
            connection.setNetworkTimeout(Runnable::run, deadline.millisLeft());
            return connection;
        } catch (SQLException e) {
            throw embedded.stream().anyMatch(EmbeddedDatabase::isDiskFull)
                    ? new SQLException(FullDisk.MESSAGE, FullDisk.SQL_STATE, e)
                    : e;
        }
    }

    @Component
    static class Installer implements BeanPostProcessor {
        private final ObjectProvider<EmbeddedDatabase> embedded;

        Installer(ObjectProvider<EmbeddedDatabase> embedded) {
            this.embedded = embedded;
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return bean instanceof HikariDataSource pool ? new WatchedPool(pool, embedded) : bean;
        }
    }
}
