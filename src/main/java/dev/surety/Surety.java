package dev.surety;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.cli.Commands;
import java.io.PrintWriter;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts the service, or runs a subcommand. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
@EnableScheduling
public final class Surety {

    Surety() {}

    public static void main(String[] args) {
        if (Commands.handles(args)) {
            System.exit(Commands.run(
                    new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), args));
        }
        try {
            SpringApplication.run(Surety.class, args);
        } catch (RuntimeException logged) {
            // A thread that a half-made service began must not keep the process alive.
            System.exit(1);
        }
    }
}
