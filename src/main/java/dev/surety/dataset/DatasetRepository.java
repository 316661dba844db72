package dev.surety.dataset;

import dev.surety.upload.UploadRepository;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.Query;

interface DatasetRepository extends UploadRepository<StoredDataset> {
    @Query("select min(d.erasedAt) from StoredDataset d where d.id in :ids")
    Optional<Instant> firstErasure(List<UUID> ids);
}
