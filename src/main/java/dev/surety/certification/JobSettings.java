package dev.surety.certification;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The settings under {@code surety.jobs}.
 *
 * @param queue how many jobs may wait
 * @param attempts how often a job may lose its worker before it fails
 */
@ConfigurationProperties("surety.jobs")
record JobSettings(int workers, int queue, int attempts, Duration timeLimit) {}
