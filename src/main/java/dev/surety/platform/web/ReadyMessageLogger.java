package dev.surety.platform.web;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.web.server.Ssl;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Says where to go, since the libraries' own start-up messages are turned down. */
@Component
class ReadyMessageLogger {
    private static final Logger LOG = LoggerFactory.getLogger(ReadyMessageLogger.class);

    @EventListener
    void greet(ApplicationReadyEvent event) {
        Environment settings = event.getApplicationContext().getEnvironment();
        String address = settings.getProperty("server.address", "localhost");
        LOG.info(
                "Surety is ready at {}://{}:{}",
                Binder.get(settings)
                                .bind("server.ssl", Ssl.class)
                                .map(ssl -> ssl.isEnabled())
                                .orElse(false)
                        ? "https"
                        : "http",
                address.contains(":") ? "[" + address + "]" : address,
                settings.getProperty("local.server.port"));
    }
}
