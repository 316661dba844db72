package dev.surety.upload;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The settings under {@code surety.teams}.
 *
 * @param quota what a team may store, if that is limited
 * @param quotas the teams that have another
 * @param uploadShare the part of the memory for data that a team's uploads may hold while they wait for the network
 */
@ConfigurationProperties("surety.teams")
record TeamSettings(@Nullable DataSize quota, @DefaultValue Map<String, DataSize> quotas, double uploadShare) {
    @Nullable
    DataSize quotaOf(String team) {
        return quotas.getOrDefault(team, quota);
    }
}
