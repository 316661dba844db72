package dev.surety.platform.database;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Starts the embedded server while Spring makes its first beans. */
final class EarlyStart implements BeanFactoryPostProcessor, DisposableBean {
    private final Path folder;
    private CompletableFuture<EmbeddedDatabase> starting =
            CompletableFuture.failedFuture(new IllegalStateException("Not started"));

    EarlyStart(Path folder) {
        this.folder = folder;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        starting = CompletableFuture.supplyAsync(() -> Uncheck.get(() -> new EmbeddedDatabase(folder)));
    }

    EmbeddedDatabase database() {
        try {
            return starting.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Stops the server. A start that fails early must not leave the server running. */
    @Override
    public void destroy() {
        starting.handle((database, failure) -> {
                    IOUtils.closeQuietly(database);
                    return true;
                })
                .join();
    }
}
