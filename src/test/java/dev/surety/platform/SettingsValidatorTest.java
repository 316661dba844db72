package dev.surety.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.support.Node;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.ConfigDataApplicationContextInitializer;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class SettingsValidatorTest {

    private static final ApplicationContextRunner DEFAULTS = new ApplicationContextRunner()
            .withInitializer(new ConfigDataApplicationContextInitializer())
            .withUserConfiguration(SettingsValidator.class);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "role=boss",
                "access.open-to-network=maybe",
                "jobs.workers=0",
                "jobs.workers=two",
                "jobs.queue=0",
                "jobs.queue=",
                "jobs.team-queue=-1",
                "jobs.attempts=0",
                "jobs.time-limit=0s",
                "jobs.time-limit=-1h",
                "jobs.time-limit=soon",
                "limits.bytes=0",
                "limits.bytes=-1",
                "limits.unpacked-bytes=-1GB",
                "limits.unpack-ratio=-1",
                "limits.rows=0",
                "limits.rows=3000000000",
                "limits.states=0",
                "limits.actions=0",
                "limits.columns=0",
                "limits.label-length=0",
                "limits.json-depth=-1",
                "limits.least-rate=-1",
                "retention=6m",
                "retention=90",
                "teams.quota=lots",
                "teams.upload-share=2"
            })
    void aValueThatCannotWorkIsRefusedByName(String setting) {
        DEFAULTS.withPropertyValues("surety." + setting)
                .run(context -> assertThat(context)
                        .getFailure()
                        .isInstanceOf(StartupRefusal.class)
                        .hasMessageStartingWith("surety." + setting.replace("=", " is \"") + "\", and must be "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "role=ALL",
                "jobs.workers=1 jobs.queue=1 jobs.team-queue=1000 jobs.attempts=1 jobs.time-limit=500",
                "limits.unpacked-bytes=0 limits.unpack-ratio=0 limits.json-depth=0",
                "role=api jobs.attempts=0 jobs.time-limit=0",
                "role=worker jobs.queue=0 limits.bytes=0"
            })
    void aValueThatWorksOrIsNotUsedIsAccepted(String settings) {
        DEFAULTS.withPropertyValues(Arrays.stream(settings.split(" "))
                        .map(setting -> "surety." + setting)
                        .toArray(String[]::new))
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void theServiceNamesEveryFaultAndStartsNoDatabase(@TempDir Path folder) {
        assertThatThrownBy(() -> Node.start(
                        List.of("--surety.data-dir=" + folder),
                        "--surety.jobs.workers=0",
                        "--surety.limits.rows=-5",
                        "--logging.level.org.springframework=off"))
                .hasMessageContainingAll("surety.jobs.workers is \"0\"", "surety.limits.rows is \"-5\"");
        assertThat(folder).isEmptyDirectory();
    }
}
