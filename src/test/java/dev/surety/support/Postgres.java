package dev.surety.support;

import dev.surety.platform.database.EmbeddedDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.springframework.boot.SpringApplication;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** One real server for all tests: a container where a Docker engine answers, and the embedded one elsewhere. */
public final class Postgres {

    private static final Server SERVER = start();
    private static final AtomicInteger DATABASES = new AtomicInteger();

    private record Server(String url, String user, String password) {}

    private Postgres() {}

    /** The settings for a new, empty database. */
    public static List<String> freshDatabase() {
        String name = "test" + DATABASES.incrementAndGet();
        JdbcClient.create(new DriverManagerDataSource(SERVER.url(), SERVER.user(), SERVER.password()))
                .sql("create database " + name)
                .update();
        return List.of(
                "--spring.datasource.url=" + SERVER.url().replaceFirst("/\\w+(\\?.*)?$", "/" + name),
                "--spring.datasource.username=" + SERVER.user(),
                "--spring.datasource.password=" + SERVER.password());
    }

    /** Returns the server's URL with its user and password, as a team might give it to the command line. */
    public static String urlWithPassword() {
        return SERVER.url().replaceFirst("\\?.*", "") + "?user=" + SERVER.user() + "&password="
                + URLEncoder.encode(SERVER.password(), StandardCharsets.UTF_8);
    }

    private static Server start() {
        if (DockerClientFactory.instance().isDockerAvailable()) {
            PostgreSQLContainer container = new PostgreSQLContainer("postgres:18");
            container.start();
            return new Server(container.getJdbcUrl(), container.getUsername(), container.getPassword());
        }
        try {
            Path folder = Files.createTempDirectory("surety-test");
            EmbeddedDatabase database = new EmbeddedDatabase(folder);
            SpringApplication.getShutdownHandlers().add(() -> {
                IOUtils.closeQuietly(database);
                FileUtils.deleteQuietly(folder.toFile());
            });
            return new Server(database.url(), EmbeddedDatabase.USER, database.password());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
