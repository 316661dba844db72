package dev.surety.platform.database;

import io.micrometer.core.instrument.Tags;
import java.nio.file.Path;
import java.util.List;
import org.springframework.boot.health.application.DiskSpaceHealthIndicator;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.boot.micrometer.metrics.system.DiskSpaceMetricsBinder;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.unit.DataSize;

/** Runs the embedded database unless an outside one is configured. */
@Configuration(proxyBeanMethods = false)
@Conditional(EmbeddedDatabaseConfiguration.NoOutsideServer.class)
class EmbeddedDatabaseConfiguration {

    @Bean
    static EarlyStart earlyStart(Environment settings) {
        return new EarlyStart(Path.of(settings.getRequiredProperty("surety.data-dir")));
    }

    @Bean
    EmbeddedDatabase embeddedDatabase(EarlyStart start) {
        return start.database();
    }

    @Bean
    JdbcConnectionDetails embeddedConnection(EmbeddedDatabase database) {
        return new JdbcConnectionDetails() {
            @Override
            public String getUsername() {
                return EmbeddedDatabase.USER;
            }

            @Override
            public String getPassword() {
                return database.password();
            }

            @Override
            public String getJdbcUrl() {
                return database.url();
            }
        };
    }

    @Bean
    DatabaseSupervisor databaseSupervisor(EmbeddedDatabase database, ApplicationEventPublisher events) {
        return new DatabaseSupervisor(database, events);
    }

    /**
     * Measures disk space in the database's folder. This bean and the next take the place of Spring's, which measure
     * the working folder.
     */
    @Bean
    DiskSpaceMetricsBinder diskSpaceMetrics(EmbeddedDatabase database) {
        return new DiskSpaceMetricsBinder(List.of(database.home().toFile()), Tags.empty());
    }

    @Bean
    DiskSpaceHealthIndicator diskSpaceHealthIndicator(EmbeddedDatabase database) {
        return new DiskSpaceHealthIndicator(database.home().toFile(), DataSize.ofBytes(DiskReserve.BYTES));
    }

    static final class NoOutsideServer implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return context.getEnvironment()
                    .getProperty("spring.datasource.url", "")
                    .isBlank();
        }
    }
}
