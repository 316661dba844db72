package dev.surety.platform;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import org.springframework.util.unit.DataSize;

/** Refuses settings with which a node could not do its work, before any bean or the database is started. */
@Component
class SettingsValidator implements BeanFactoryPostProcessor, EnvironmentAware, Ordered {

    private Binder settings = new Binder();
    private final List<String> faults = new ArrayList<>();

    @Override
    public void setEnvironment(Environment environment) {
        settings = Binder.get(environment);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    /** Validates the settings at start. A number that the node's role never uses is not held against it. */
    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        NodeRole role = require("role", NodeRole.class, any -> true, "all, api or worker");
        require("access.open-to-network", Boolean.class, any -> true, "true or false");
        // Even a node that runs no jobs has a scheduler, which cannot be built without a thread.
        requireAtLeast(1, "jobs.workers");
        if (role != NodeRole.API) {
            requireAtLeast(1, "jobs.attempts");
            require(
                    "jobs.time-limit",
                    Duration.class,
                    limit -> limit.compareTo(Duration.ZERO) > 0,
                    "a positive duration, such as 1h");
        }
        if (role != NodeRole.WORKER) {
            requireAtLeast(1, "jobs.queue", "jobs.team-queue");
            checkUploadLimits();
        }
        if (StringUtils.isNotBlank(read("surety.retention", String.class))) {
            // A slip such as 6m for six months must not erase everything.
            require("retention", Duration.class, age -> age.toDays() >= 1, "at least a day, such as 90d");
        }
        require("teams.upload-share", Double.class, share -> share >= 0 && share <= 1, "a number from 0 to 1");
        if (!faults.isEmpty()) {
            throw new StartupRefusal(String.join(System.lineSeparator(), faults));
        }
    }

    private void checkUploadLimits() {
        require("limits.bytes", DataSize.class, size -> size.toBytes() > 0, "a positive size, such as 16GB");
        requireAtLeast(1, "limits.rows", "limits.states", "limits.actions", "limits.columns", "limits.label-length");
        // At 0 these shut out only archives or JSON, and plain CSV is still read.
        require("limits.unpacked-bytes", DataSize.class, size -> !size.isNegative(), "0 or a size, such as 64GB");
        requireAtLeast(0, "limits.unpack-ratio", "limits.json-depth");
        require("limits.least-rate", DataSize.class, size -> !size.isNegative(), "0 or a size, such as 16KB");
        if (StringUtils.isNotBlank(read("surety.teams.quota", String.class))) {
            require("teams.quota", DataSize.class, size -> !size.isNegative(), "a size, such as 50GB");
        }
    }

    private void requireAtLeast(int least, String... names) {
        for (String name : names) {
            require(
                    name,
                    Integer.class,
                    value -> value >= least,
                    "a whole number from " + least + " to " + Integer.MAX_VALUE);
        }
    }

    private <T> @Nullable T require(String name, Class<T> type, Predicate<T> works, String expected) {
        String setting = "surety." + name;
        T value = read(setting, type);
        if (value == null || !works.test(value)) {
            faults.add("%s is \"%s\", and must be %s."
                    .formatted(setting, requireNonNullElse(read(setting, String.class), ""), expected));
        }
        return value;
    }

    /** Returns a setting's value, or null if the setting is empty or not of this type. */
    private <T> @Nullable T read(String setting, Class<T> type) {
        try {
            return settings.bind(setting, type).orElse(null);
        } catch (BindException e) {
            return null;
        }
    }
}
