package dev.surety.support;

import dev.surety.Surety;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The whole service inside the test's JVM. */
public record Node(ConfigurableApplicationContext context, Api api) implements AutoCloseable {

    private static Node shared;

    public static Node start(List<String> database, String... settings) {
        ConfigurableApplicationContext context = SpringApplication.run(
                Surety.class,
                Stream.of(
                                database,
                                List.of(
                                        "--server.port=0",
                                        "--spring.jpa.hibernate.ddl-auto=validate",
                                        "--logging.level.dev.surety=warn"),
                                List.of(settings))
                        .flatMap(List::stream)
                        .toArray(String[]::new));
        return new Node(
                context, Api.at(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class)));
    }

    /** One node with default settings, for the tests that need no others. */
    public static synchronized Node shared() {
        if (shared == null) {
            shared = start(Postgres.freshDatabase());
        }
        return shared;
    }

    public JdbcClient jdbc() {
        return context.getBean(JdbcClient.class);
    }

    public long count(String table) {
        return jdbc().sql("select count(*) from " + table).query(Long.class).single();
    }

    @Override
    public void close() {
        context.close();
    }
}
