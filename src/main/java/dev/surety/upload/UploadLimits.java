package dev.surety.upload;

import dev.surety.table.Limits;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/** The settings under {@code surety.limits}. */
@ConfigurationProperties("surety.limits")
record UploadLimits(
        DataSize bytes,
        DataSize unpackedBytes,
        int unpackRatio,
        int rows,
        int states,
        int actions,
        int columns,
        int labelLength,
        int jsonDepth,
        DataSize leastRate) {

    Limits limits() {
        return new Limits(
                bytes.toBytes(),
                unpackedBytes.toBytes(),
                unpackRatio,
                rows,
                states,
                actions,
                columns,
                labelLength,
                jsonDepth);
    }
}
